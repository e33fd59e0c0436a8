import { EmbeddedActionsParser, type IOrAlt, type IToken } from "chevrotain";
import { NodeBuilder, type Arguments } from "./node-builder.js";
import * as Token from "./tokens.js";
import type { Expression, Name } from "./tree.js";

/** Parses one rule. `grammar/dictionary.ebnf` states the same productions, and a test compares them. */
export class RuleParser extends EmbeddedActionsParser {
  build = new NodeBuilder({ path: "", text: "" });

  constructor({ validate = false } = {}) {
    super(Token.TOKENS, { maxLookahead: 2, skipValidations: !validate });
    this.performSelfAnalysis();
  }

  readonly rule = this.RULE("rule", (): { parameters?: Name[]; body: Expression } => {
    this.CONSUME(Token.Word);
    const parameters = this.OPTION(() => this.SUBRULE(this.parameters));
    this.CONSUME(Token.Equals);
    const body = this.SUBRULE(this.choice);
    this.CONSUME(Token.Semicolon);
    return { parameters, body };
  });

  private readonly parameters = this.RULE("parameters", (): Name[] => {
    this.CONSUME(Token.OpenArguments);
    const names = [this.CONSUME(Token.Word)];
    this.MANY(() => {
      this.CONSUME(Token.Separator);
      names.push(this.CONSUME2(Token.Word));
    });
    this.CONSUME(Token.CloseArguments);
    return this.ACTION(() => names.map((name) => this.build.name(name)));
  });

  private readonly choice = this.RULE("choice", (): Expression => {
    const branches = [this.SUBRULE(this.sequence)];
    this.MANY(() => {
      this.CONSUME(Token.Bar);
      branches.push(this.SUBRULE2(this.sequence));
    });
    return this.ACTION(() => this.build.choice(branches));
  });

  private readonly joiners: IOrAlt<IToken>[] = [
    { ALT: () => this.CONSUME(Token.Plus) },
    { ALT: () => this.CONSUME(Token.Comma) },
  ];

  private readonly sequence = this.RULE("sequence", (): Expression => {
    const members = [this.SUBRULE(this.member)];
    this.MANY(() => {
      this.OR(this.joiners);
      members.push(this.SUBRULE2(this.member));
    });
    return this.ACTION(() => this.build.sequence(members));
  });

  private readonly labels: IOrAlt<IToken>[] = [
    { ALT: () => this.CONSUME(Token.Word) },
    { ALT: () => this.CONSUME(Token.Text) },
  ];

  private readonly member = this.RULE("member", (): Expression => {
    const place = this.OPTION2(() => this.CONSUME(Token.PlaceWord));
    const label = this.OPTION(() => {
      const token = this.OR(this.labels);
      this.CONSUME(Token.Colon);
      return token;
    });
    const term = this.SUBRULE(this.term);
    return this.ACTION(() => {
      const member = label ? this.build.label(label, term) : term;
      return place ? this.build.placed(place, member) : member;
    });
  });

  private readonly terms: IOrAlt<Expression>[] = [
    { ALT: () => this.SUBRULE(this.list) },
    { ALT: () => this.SUBRULE(this.use) },
    { ALT: () => this.leaf(this.CONSUME(Token.Text)) },
    { ALT: () => this.leaf(this.CONSUME(Token.Numeral)) },
    { ALT: () => this.SUBRULE(this.group) },
    { ALT: () => this.SUBRULE(this.optional) },
    { ALT: () => this.SUBRULE(this.spread) },
  ];

  private readonly term = this.RULE("term", (): Expression => this.OR(this.terms));

  private readonly use = this.RULE("use", (): Expression => {
    const name = this.CONSUME(Token.Word);
    const given = this.OPTION(() => this.SUBRULE(this.arguments));
    return this.ACTION(() => (given ? this.build.application(name, given) : this.build.leaf(name)));
  });

  private readonly arguments = this.RULE("arguments", (): Arguments => {
    this.CONSUME(Token.OpenArguments);
    const items = [this.SUBRULE(this.choice)];
    this.MANY(() => {
      this.CONSUME(Token.Separator);
      items.push(this.SUBRULE2(this.choice));
    });
    return { items, close: this.CONSUME(Token.CloseArguments) };
  });

  private readonly group = this.RULE("group", (): Expression => {
    const open = this.CONSUME(Token.OpenGroup);
    const inner = this.SUBRULE(this.choice);
    const close = this.CONSUME(Token.CloseGroup);
    return this.ACTION(() => ({ kind: "group", inner, span: this.build.span(open, close) }));
  });

  private readonly optional = this.RULE("optional", (): Expression => {
    const open = this.CONSUME(Token.OpenOptional);
    const inner = this.SUBRULE(this.choice);
    const close = this.CONSUME(Token.CloseOptional);
    return this.ACTION(() => ({ kind: "optional", inner, span: this.build.span(open, close) }));
  });

  private readonly spread = this.RULE("spread", (): Expression => {
    const dots = this.CONSUME(Token.Dots);
    const name = this.CONSUME(Token.Word);
    const given = this.OPTION(() => this.SUBRULE(this.arguments));
    const omitted: IToken[] = [];
    this.MANY(() => {
      this.CONSUME(Token.Minus);
      omitted.push(
        this.OR([{ ALT: () => this.CONSUME2(Token.Word) }, { ALT: () => this.CONSUME(Token.Text) }]),
      );
    });
    return this.ACTION(() => this.build.spread(dots, name, given, omitted));
  });

  private readonly list = this.RULE("list", (): Expression => {
    let upperBefore: IToken | undefined;
    const lower = this.OPTION(() => {
      const token = this.CONSUME(Token.Numeral);
      upperBefore = this.OPTION2(() => {
        this.CONSUME(Token.Colon);
        return this.SUBRULE(this.upperBound);
      });
      return token;
    });
    const open = this.CONSUME(Token.OpenList);
    const inner = this.SUBRULE(this.choice);
    const close = this.CONSUME(Token.CloseList);
    const upperAfter = this.OPTION3(() => this.SUBRULE2(this.upperBound));
    return this.ACTION(() => this.build.list(inner, { lower, upperBefore, open, close, upperAfter }));
  });

  private readonly upperBound = this.RULE("upperBound", (): IToken =>
    this.OR([{ ALT: () => this.CONSUME(Token.Numeral) }, { ALT: () => this.CONSUME(Token.Word) }]),
  );

  private leaf(token: IToken): Expression {
    return this.ACTION(() => this.build.leaf(token));
  }
}
