declare module "nimma/parser" {
  export interface PathNode {
    readonly type: string;
    readonly value?: string | number | readonly (string | number)[];
    readonly deep?: boolean;
  }
  export function parse(expression: string): PathNode[];
}

declare module "nimma" {
  export default class Nimma {
    constructor(expressions: string[], options: { unsafe: boolean });
    sourceCode: string;
    query(
      root: object,
      callbacks: Record<string, (match: { value: unknown; path: (string | number)[] }) => void>,
    ): void;
  }
}

declare module "lodash/toPath.js" {
  export default function toPath(text: string): string[];
}
