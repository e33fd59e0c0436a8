// Types for the part of the railroad diagram library that we use, since it ships none.
declare module "@prantlf/railroad-diagrams/lib/index.mjs" {
  export const Options: Record<"VS" | "AR", number> & { INTERNAL_ALIGNMENT: string };

  /** An SVG element. `up` and `down` count from the track's entry and exit, and `height` between these. */
  export class FakeSVG {
    tagName: string;
    attrs: Record<string, string | number>;
    children: FakeSVG[];
    /** The label of a group, which is also its last child. */
    label?: FakeSVG;
    width: number;
    height: number;
    down: number;
  }
  export class Diagram extends FakeSVG {
    constructor(...items: FakeSVG[]);
    format(padding: number): this;
  }
  export class Start extends FakeSVG {
    constructor(options: { type: "complex" });
  }
  export class End extends Start {}
  export class Sequence extends FakeSVG {
    constructor(...items: FakeSVG[]);
  }
  export class Stack extends Sequence {}
  export class Choice extends FakeSVG {
    constructor(straight: number, ...items: FakeSVG[]);
  }
  export class OneOrMore extends FakeSVG {
    constructor(item: FakeSVG, wayBack?: FakeSVG);
  }
  export class Group extends FakeSVG {
    constructor(item: FakeSVG, label: FakeSVG);
  }
  export class Skip extends FakeSVG {}
  export class Terminal extends FakeSVG {
    constructor(text: string);
  }
  export class Comment extends Terminal {}
}
