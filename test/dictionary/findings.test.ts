import { describe, expect, test } from "vitest";
import { compileDictionary } from "../../src/emit/compile.js";
import { compile } from "../support/compile.js";

const ERROR_RULE =
  'errorResponse = errorCode: ( "A" | "B" ) + errorMessage: string + [ errorDetails: object ] ;\n';
const PAIR = 'r = [ a: ( "x" | "y" ) ] + [ b: ( "p" | "q" ) ] ;\n';

/** For each code: a dictionary with that one finding, at the ┆, and words that it must say. */
const ROWS: Record<string, [given: string, says: string][]> = {
  syntax: [
    ["a = k: string┆[] ;", "`{ x }`"],

    ["a = ┆b\n\nb = string ;", "does not end with `;`"],
    ["a = { string ┆}", "Add `;`"],
    ["a = b ┆+ ; b = string ;", "after `+`"],
    ["a ┆= ;", "after `=`, not `;`"],
    ["a ┆=\n\nb = 1 ;", "after `=`."],
    ["a = b ┆c ; b = string ; c = string ;", "Nothing joins `b` and `c`"],
    ["a = ┆( b + c ;", "`(` is not closed"],
    ["a = ┆[ b } ;", "`[` is not closed"],
    ["a = b ┆) ;", "closes nothing"],
    ['a = ┆"open ;\nb = string ;', "quote is not closed"],
    ["a = string ;\n┆(* open\nb = string ; (* closed *)", "never closed"],
    ["a = string ; ┆*)", "closes no comment"],
    ["a = ┆? any letter ? ;", "special sequence"],
    ["a = 3 ┆* string ;", "repetition"],
    ["a = 3 ┆* string + 2 * number ;", "repetition"],
    ["a = string┆* + number* ;", "`{ string }`"],
    ["a = name┆?: string + age?: integer ;", "`[ name: string ]`"],
    ["a = name: string┆? ;", "`name: ( string | null )`"],
    ["a = b┆+ ; b = string ;", "`1{ b }`"],
    ["a = 2┆*5b ; b = string ;", "`2{ b }5`"],
    ['a = "x" ┆/ "y" ;', "Write `|`"],
    ["a = ┆[a-z]+ ;", "pattern"],
    ["a = ┆%x41-5A ;", "pattern"],
    ["a = b ┆& c ;", "`...b + ...c`"],
    ["a = ┆repeated string tags ;", "`tags: { string }`"],
    ["a = ┆string name ;", "`name: string`"],
    ["a = ┆readonly id: string ;", "readOnly=true"],
    ["┆enum side { left, right }", '`side = "a" | "b" ;`'],
    ["model cat ┆extends pet {}", "`cat = ...pet +"],
    ["┆interface pet {}", "`pet = a: string"],
    ["┆type a = string ;", "Remove it"],
    ["a = number ┆* units: kg * ;", "Yourdon"],
    ["┆/* One;\n * a = two. */\na = number ;", "(* text *)"],
    ['a = string ┆- "x" ;', "exception"],
    ["a ┆::= string ;", "not `::=`"],
    ["┆first name = string ;", "no space in the name"],
    ["┆// note\na = string ;", "(* text *)"],
    ["a = string ; ┆| integer ;", "Remove the `;`"],
    ["a = string ┆\u0000 ;", "U+0000"],
    ["a = ┆k: [ string ] ;", "[ k: x ]"],
    ['a = ┆k: "x" | "y" ;', "k: ( a | b )"],
    ["a = j: string + ┆k: string | null ;", "takes one term"],
    ["a = k: j┆: string ;", "follows no field name"],
    ["a = ┆5{ string }2 ;", "at least 5 and at most 2"],
    ["a = 1:2{ string }┆3 ;", "two upper bounds"],
    ["a = ┆1.5{ string } ;", "whole number"],
    ["a = ┆...b + k: string ; b = string ;", "needs a record"],
    ["a = b ┆- k ; b = k: string ;", "`...record - field`"],
    ["a = ...b ┆- ; b = k: string ;", "field's name"],
    ["a = map┆<string ;", "`<` is not closed"],
    ["a = { [key: string]┆: integer } ;", "map<x>"],
    ["a = map┆<> ;", "after `<`"],
    ['a<┆"x"> = k: string ;', "name<a, b>"],
    ["a┆<x = k: x ;", "`<` is not closed"],
    ["a = k: header ┆b ; b = string ;", "in front of its label"],
    ["a = heder ┆k: string ;", "`header`?"],
    ['a = query ┆k: "x" | "y" ;', "k: ( a | b )"],
    ["(* Endpoint: GET /a\n@request none\n@response 200 map<string ┆|> *)", "after `|`"],
  ],
  "bad-message": [
    ["a = k: ┆m ; m = header h: string ;", "no JSON value"],
    ["a = ┆m | ( k: 1 ) ; m = header h: string ;", "no JSON value"],
    ["a = k: ( ┆...m ) ; m = header h: string ;", "no JSON value"],
    ["a = partial<┆m> ; m = header h: string ;", "no JSON value"],
    ["a = box<┆m> ; box<x> = k: x ; m = header h: string ;", "`m`"],
    ["a = k: ( ┆header h: string ) ;", "inside a value"],
    ["a = { ┆query k: string } ;", "inside a value"],
    ["a = ┆header string ;", "header name: string"],
    ['a = ┆header "If-Match" ;', '"If-Match": string'],
    ['a = header ┆"If Match": string ;', "no header named"],
    ["a = ┆query ...map<string> ;", "one parameter"],
    ["a = [ ┆path id: string ] ;", "cannot be optional"],
    ["a = ┆path ...r ; r = [ id: string ] ;", "cannot be optional"],
    ["a = body string + ┆body integer ;", "already has a body"],
    ["a = ( body string | ┆body integer ) ;", "body ( a | b )"],
    ["a = body ┆name: string ;", "not a media type"],
    ['a = ┆body "multipart/form-data": binary ;', "fields of a record"],
    ["(* Endpoint: POST /a *) a = body date | ┆uri ;", "body ( a | b )"],
    ["(* Endpoint: POST /a *) a = body string + ┆k: string ;", "second body"],
    ["(* Endpoint: POST /a/{id} *) a = ┆path di: string ;", "no `{di}`"],
    ["(* Endpoint: POST /a\n@request none\n@response 200 m *) m = ┆query k: string ;", "has no `query`"],
    ["standardResponse = ┆cookie k: string ;", "Set-Cookie"],
  ],
  "bad-generic": [
    ["a = k: ┆box ; box<x> = k: x ;", "given none"],
    ["a = ┆box<string, string> ; box<x> = k: x ;", "takes 1 argument"],
    ["a = ┆b<string> ; b = k: string ;", "not generic"],
    ["a = box<string> + k: box<date> ; box<x> = k: ┆x<string> ;", "not generic"],
    ["a = ┆map<string, integer> ;", "keys are always text"],
    ["a = partial<┆b> ; b = string ;", "needs a record"],
    ["a = box<┆string> ; box<x> = ...x + k: 1 ;", "`string` is none"],
    ["box<x, ┆x> = k: x ;", "already"],
    ["box<┆string> = k: string ;", "reserved"],
    ["(* ┆Endpoint: POST /a *) box<x> = k: x ;", "@request box<"],
    ["a = ...map<string> + ┆...map<integer> ;", "already spreads a map"],
    ["a = k: 1 + [ ┆...map<string> ] ;", "whole record"],
    ["a = k: 1 + ┆...map<string> ; (* @closed *)", "`@closed`"],
    ["(* Endpoint: GET /a *) a = k: 1 + ...map<┆string> ;", "one parameter"],
  ],
  "bad-omission": [
    ["a = ...b - ┆nmae ; b = name: string + k: 1 ;", "`name`?"],
    ["a = ...b - ┆j ; b = [ j: 1 + k: 1 ] ;", "part of a group"],
    ["a = ...b - ┆j ; b = i: 1 + ( j: 1 | k: 1 ) ;", "part of a choice"],
  ],
  "ignored-header": [
    ["(* Endpoint: GET /a *) a = header ┆authorization: string ;", "@security"],
    ['standardResponse = header ┆"Content-Type": string ;', "media type"],
  ],
  "undefined-rule": [
    ['a = "left" | ┆right ;', '`"right"`'],
    ["a = k: ( string | ┆undefined ) ;", "`[ name: x ]`"],
    ["a = k: ┆float ;", "Did you mean `number`?"],
    ["a = ┆custmer + b ; b = { custmer } ; customer = string ;", "Did you mean `customer`?"],
    ["a = ┆old ;\n(* old = string ; *)", "commented out"],
    ["a = k: ┆String ;", "Did you mean `string`?"],
    ["a = ┆...b + k: string ;", "`b` is not defined"],
    ["a = ┆pgae<string> ; page<x> = { x } + k: 1 ;", "`page`?"],
    ["box<x> = k: ┆y ; a = box<string> ; b = box<date> ;", "`y` is not defined"],
    ["a = ┆...user-id ; user = id: 1 + k: 1 ;", "`...user - id`"],
    ["a = k: ┆dict<string> ;", "`map<x>`?"],
  ],
  "endless-rule": [
    ["c = a + k: string ; ┆a = b ; b = a ;", "a -> b -> a"],
    ["┆a = k: string + a ;", "a -> a"],
    ["┆a = 1{ b } ; b = k: a ;", "a -> b -> a"],
    ["┆a = ( l: a | r: a ) + k: string ;", "needs itself"],
    ["a = k: string + ┆...a ;", "into itself"],
    ["┆a = map<a> ; (* @constraint minProperties=1 *)", "a -> a"],
    ["a = partial<┆a> ;", "into itself"],
    ["a = nest<string> ; nest<x> = [ k: nest<┆{ x }> ] ;", "without end"],
    ["f<x> = [ k: g<x> ] ; g<y> = [ k: f<┆map<y>> ] ;", "without end"],
    ["┆loop<x> = k: loop<x> ; a = k: loop<string> + j: loop<date> ;", "no finite value"],
  ],
  "duplicate-field": [
    ["a = k: string\n + [ ┆k: integer ] ;", "at line 1"],
    ["a = header ETag: string + header ┆etag: string ;", "Letter case"],
    ["(* Endpoint: GET /a *) a = query k: string + ┆k: string ;", "already has `k`"],
    ["box<x> = k: x + ┆k: x ; a = box<string> ; b = box<date> ;", "`k`"],
    ["a = items: string + ┆{ string } ;", "`items`"],
    ["a = k: string + ┆...b ; b = k: string ;", "`k`"],
    ["a = k: string + ( ┆k: string | j: string ) ;", "`k`"],
    ["(* @case snake *)\na = user_id: string + ┆userId: string ;", "`user_id`"],
  ],
  "unnamed-field": [
    ["a = k: string + ┆integer ;", "name: integer"],
    ["a = k: string + ( email | ┆null ) ;", "x | null"],
  ],
  "duplicate-endpoint": [
    [
      "(* Endpoint: PUT /a/{x} *) a = k: string ;\n(* ┆Endpoint: put /a/{y} *) b = k: string ;",
      "`a` at line 1",
    ],
  ],
  "duplicate-rule": [["a = string ;\n┆a = integer ;", "at line 1"]],
  "reserved-type": [["┆string = ? any text ? ;", "ignored"]],
  "list-of-itself": [
    ["entries = { ┆entries } ; entry = string ;", "`entries = { entry }`?"],
    ["boxes = { ┆boxes } ;", "with a rule `box`"],
  ],
  "missing-plus": [["a = [ k: string ] ┆[ j: string ] ;", "Add the `+`"]],
  "redundant-group": [["a = k: string + ┆( b ) ; b = string ;", "Yourdon"]],
  "unnamed-literal": [['a = ┆"A" + k: string ;', "discriminated_oneof"]],
  "ambiguous-choice": [
    ["a = ┆integer | number ;", "`integer` and `number`"],
    ["a = ┆{ string } | { integer } ;", "both"],
    ["a = k: string + ( ┆[ b: string ] | [ c: string ] ) ;", "`[ b: string ]` and `[ c: string ]`"],
  ],
  "orphan-endpoint": [
    ["a = string ;\n(* ┆Endpoint: POST /a *)", "No rule follows"],
    ["(* ┆Endpoint: POST /a\nold = k: string ; *)\na = string ;", "no live rule `old`"],
  ],
  "unknown-annotation": [
    ["(* ┆@minLength(3) *)\na = string ;", "`@constraint minLength=3`"],
    ["(* Endpoint: GET /a\n┆@returns a *)\na = k: 1 ;", "`@response 200 RULE`"],
    ["a = string ; (* ┆@hnit static x *)", "Did you mean `@hint`?"],
    ['a = "x" (* ┆@deprecated *) | "y" ;', "part of an enum"],
    ["a = k: string ; b = j: string ;\n(* @mutual_exclusion ┆k, j *)", "no effect"],
    ["(* @numeric_constraints\n┆age: minimum=1\n@end_numeric_constraints *) ago = integer ;", "`ago`?"],
    ["a = string ; (* ┆@hint static *)", "no value"],
    ["a = k: 1 + ┆...b ; b = map<string> ; (* @constraint maxProperties=1 *)", "how many fields"],
  ],
  "query-constraint": [
    ["(* Endpoint: GET /a *) a = [ n: string ] + ( ┆k: string | j: string ) ;", "`GET /a`"],
    ["(* Endpoint: GET /a *) a = ┆[ k: string + j: string ] ;", "does not enforce"],
    ["(* Endpoint: POST /a *) a = ┆[ header k: string + header j: string ] ;", "does not enforce"],
    ["a = ( ┆header k: string | query k: string ) ;", "not enforced"],
  ],
  "no-example": [
    ['(* Endpoint: POST /a *) ┆a = k: string (* @constraint pattern="^a$", minLength=2 *) ;', "@hint"],
  ],
  "inexact-number": [
    ["a = number ; (* @constraint maximum=┆999999999999999.99 *)", "1000000000000000"],
    ["a = 1 | ┆0.10000000000000000001 ;", "read as 0.1"],
    ['(* @example {"k":\n ┆1.00000000000000000001} *)\na = k: number ;', "read as 1."],
  ],
  "slow-pattern": [
    [
      `(* ┆@constraint pattern="^(?=.)(a+)+$"\n@example ${"a".repeat(60)}! *)\na = string ;`,
      "takes too long",
    ],
  ],
  "unpublished-comment": [
    ["(* Endpoint: GET /a *)\na = k: string ; (* ┆Prose. *)", "whole rule"],
    [
      "(* Endpoint: GET /a *)\na = [ k: string ]\n + [ j: string ] ; (* ┆@x-internal true *)",
      "`@x-internal`",
    ],
    ["a = ...b (* ┆Prose. *)\n + j: 1 ;\nb = k: 1 ;", "no place"],
    ["a = string\n | null (* ┆Prose. *)\n ;", "no place"],
  ],
  "possible-mistake": [
    ["(* A seat.\n┆@closed *)\na = k: 1 ;", "`language: 2`"],
    ["a = k: 1 (* ┆The old one. @deprecated *)\n + j: 1 ;", "follows prose"],
    ["(* ┆@title Seat @closed *)\na = k: 1 ;", "part of the text"],
    ["(* ┆@deprecated Use b. *)\na = k: 1 ;", "not published"],
    ['(* ┆@doc("A seat.") *)\na = k: 1 ;', "brackets and quotes"],
    ['(* Endpoint: GET /a\n┆@operationId "all" *)\na = k: 1 ;', "quotes are published"],
    ['(* Endpoint: GET /a\n┆@tag Seats "To sit on" *)\na = k: 1 ;', "in the config"],
    ["a = k: string + ┆(* @constraint minLength=2 *) j: string ;", "member before"],
    ["(* ┆Endpoint: TRACE /a *)\na = k: 1 ;", "TRACE"],
    ["(* Endpoint: PUT /a\n┆@response 204 a *)\na = k: 1 ;", "forbids a body"],
    ["(* ┆Endpoint: GET /a\n@response 302 *)\na = k: 1 ;", "`@without 200`"],
    ["(* ┆Endpoint: GET /seats/{seatId} *)\na = id: integer ;", "`{id}`"],
    ["a = ┆partial<b> ;\nb = k: c ;\nc = integer ; (* @constraint default=1 *)", "keeps the default"],
    ["a = string ; (* ┆A name. @constraint maxLength=3 *)", "comment of its own"],
    ["(* ┆Endpoint GET /a *)\na = k: string ;", "`Endpoint: GET /a`"],
    ["(* ┆Endpoint: GET /a/:id *) a = id: integer ;", "`{id}`"],
    ["(* ┆Endpoint: GET /a/{bookID} *) a = bookId: integer ;", "`{bookId}`?"],
    ["(* ┆Endpoint: GET /me\n@response 200 user *) user = name: string ;", "@request none"],
    ["(* ┆Endpoint: GET /ping *)\n\nuser = name: string ; team = { user } ;", "@request none"],
    ['address = ┆{ "city": string } ;', "list of records"],
    ["user = home: ┆{ city: string, zip: string } ;", "list of records"],
    ["stock = ┆{ string: integer } ;", "map<x>"],
    ["payer = ┆[ a: 1 | b: 1 ] ;", "exactly one"],
    ["order = id: 1 + ┆[ a: 1, b: 1 ] ;", "all together"],
    ["users = ┆[ user ] ; user = k: 1 ;", "`{ user }`"],
    ["a = j: 1\n + k: 1 ; (* ┆@constraint readOnly=true *)", "before the `;`"],
    ["a = at: ( ┆date | datetime ) ;", "bare_oneof"],
    ['a = string ; (* ┆@constraint pattern="\\bcat" *)', "word boundary"],
    ['a = string ; (* ┆@constraint pattern="/^a+$/i" *)', "slashes"],
    ["a = string ; (* ┆@constraint format=dateTime *)", "`date-time`?"],
    ["a = string ; (* ┆@constraint format=uiud *)", "`uuid`?"],
    ["(* ┆Endpoint: PUT /a *) a = binary ;", "`body binary`"],
    ["(* Endpoint: POST /a *) a = note: string + ┆file: binary ;", "multipart/form-data"],
    ['(* Endpoint: POST /a *) a = ┆body "multipart/formdata": ( k: 1 ) ;', "`multipart/form-data`?"],
    ['(* Endpoint: POST /a *) a = ┆body "application/jsno": string ;', "`application/json`?"],
    ['(* Endpoint: POST /a *) a = ┆body "aplication/json; v=2": string ;', "`application/json`?"],
    ["(* Endpoint: GET /a *) a = ┆body string ;", "QUERY"],
    ["a = header h: 1 + ┆body: r ; r = k: 1 ;", "`body x`"],
    ["a = ┆header footer ; header = string ; footer = string ;", "`+` after it"],
  ],
  "unused-rule": [
    ["(* Endpoint: POST /a *) a = k: 1 ; ┆made = header Location: uri ;", "@reserved"],
    ["(* Endpoint: POST /a *) a = k: 1 ; ┆box<x> = k: x ;", "`box`"],
  ],
  "unknown-token": [
    [
      `${ERROR_RULE}(* @http_error_map\n400: errorCodes=A\n@end_http_error_map\n@error_examples\nA\n┆details: {"a": "{x}", "b": {y}}\n@end_error_examples *)`,
      "`{x}` and `{y}`",
    ],
  ],
  "input-limit": [[`a = ${"( ".repeat(100)}┆( string ${")".repeat(101)} ;`, "100 deep"]],
  "bad-annotation": [
    ["(* Endpoint: GET /a\n┆@response 200 seat[] *)\na = k: 1 ;", "`seats = { seat } ;`"],
    ["a = q: string + [ n: integer ] ; (* ┆@constraint maximum=9 *)", "before the `;`"],
    ["a = q: string + [ n: integer ] ; (* ┆@constraint default=3 *)", "before the `;`"],
    ["a = integer ; (* ┆@constraint minimum=9, maximum=3 *)", "No value"],
    ["a = integer ; (* ┆@constraint exclusiveMinimum=1, exclusiveMaximum=2 *)", "No value"],
    ["a = b ; (* ┆@constraint maximum=0 *)\nb = integer ; (* @constraint minimum=1 *)", "No value"],
    ["a = { string }2 ; (* ┆@constraint minItems=3 *)", "No value"],
    ["a = integer ; (* ┆@constraint minLength=1 *)", "is for a string"],
    ["a = { string } ; (* ┆@constraint maxLength=1 *)", "items of a list"],
    ["a = integer ; (* ┆@constraint minimun=1 *)", "`minimum`?"],
    ["a = integer ; (* ┆@constraint minimum=low *)", "takes a number"],
    ["a = integer ; (* ┆@constraint minimum=1 maximum=2 *)", "commas"],
    ['a = string ; (* ┆@constraint pattern="(" *)', "regular expression"],
    ["a = integer ; (* ┆@constraint minimum=1, default=0 *)", "default 0"],
    ["a = integer ; (* ┆@hint static many *)", "no value"],
    ['a = integer ; (* ┆@hint static "7" *)', "Quotes"],
    ['a = "x" | "y" ; (* ┆@hint static z *)', "no value"],
    ["a = date ; (* ┆@hint static tomorrow *)", "breaks the limits"],
    ["a = integer ; (* @constraint maximum=5 *) (* ┆@hint random_int 6 9 *)", "breaks the limits"],
    ["a = integer ; (* ┆@hint random_int 9 1 *)", "not a hint"],
    ["a = integer ; (* ┆@hint between 1 9 *)", "not a hint"],
    ["a = string ; (* ┆@constraint pattern= *)", "pattern"],
    ["(* Endpoint: GET /a *)\na = n: integer (* ┆@style pipeDelimited *) + q: string ;", "list"],
    ["a = integer ; (* ┆@hint random_int 9 *)", "not a hint"],
    ["a = string ; (* ┆@hint faker frist_name *)", "`first_name`?"],
    ["a = integer ; (* ┆@hint faker city *)", "no value"],
    ["a = string ; (* ┆@closed *)", "no fields"],
    ["a = k: string (* ┆@closed *) ;", "belongs to a rule"],
    ["a = k: string ; (* ┆@case kebab *)", "@case snake"],
    ["a = k: string\n(* ┆@constraint minLength=1 *)\n;", "No field follows"],
    ["a = string ;\n(* ┆@doc Lost. *)", "No rule follows"],
    ["(* ┆@summary Lost. *)\na = string ;", "follows no `Endpoint:`"],
    ["a = k: string ; (* ┆@structural single_field_wrapper *)", "a = b"],
    ['a = b | "x" ; (* ┆@structural named_wrapper_oneof *)\nb = string ;', "has none"],
    [
      "a = b | c ; (* ┆@structural discriminated_oneof t *)\nb = 'b' + k: string ; c = k: string ;",
      "`c` has no",
    ],
    ["a = 'x' + k: string | 'x' + j: string ; (* ┆@structural discriminated_oneof t *)", "both have"],
    ["a = 'x' | 'z' ; (* ┆@structural discriminated_oneof t *)\nt = 'x' | 'y' ;", "does not list"],
    ["(* ┆Endpoint: FETCH /a *) a = k: string ;", "not an HTTP method"],
    ["(* ┆Endpoint: POST a *) a = k: string ;", "no path"],
    ["(* ┆Endpoint: GET /a?k=1 *) a = k: string ;", "query parameters"],
    ["(* Endpoint: POST /a\n┆@response 201 bb *) a = k: string ; b = string ;", "No rule is called `bb`"],
    ["(* Endpoint: POST /a\n┆@response created *) a = k: string ;", "STATUS"],
    ["(* Endpoint: POST /a\n┆@request nothing *)", "No rule is called"],
    ["(* ┆@numeric_constraints\na: minimum=1 *) a = integer ;", "has no end"],
    ["a = integer ; (* ┆@example seven *)", "not a value"],
    ["a = string ; (* ┆@example 7 *)", "Quotes"],
    ['a = j: 1 + k: 1 ; (* ┆@example {"j": 1, "k": 2} *)', "`k` does not fit"],
    ["a = { integer } ; (* ┆@example 7 *)", "not a value"],
    ["a = k: integer ; (* ┆@example {k: 1} *)", "not JSON"],
    ["a = integer ; (* @hint static 1 *) (* ┆@example 7 *)", "second"],
    ["a = k: string ; (* ┆@constraint maxProperties=1 *)", "is for a map"],
    ["a = j: 1 + k: 1 + ...map<string> ; (* ┆@constraint maxProperties=1 *)", "No value"],
    ["a = map<string> ; (* ┆@closed *)", "no fields"],
    ["a = string ; (* ┆@title *)", "no text"],
    ["a = string ; (* ┆@x-size {a: 1} *)", "not JSON"],
    ["a = string ; (* @x-size 1\n┆@x-size 2 *)", "second"],
    ["a = string ; (* ┆@structural bare_oneof *)", "is a choice"],
    ["b = 1 ; a = date | b ; (* ┆@structural bare_oneof named_wrapper_oneof *)", "no other role"],
    ["a = header k: string ; (* ┆@constraint maxLength=1 *)", "is a message"],
    ["(* ┆@security Key *)\na = string ;", "follows no `Endpoint:`"],
    ["(* Endpoint: POST /a\n┆@security A | B *) a = k: 1 ;", "a line for each"],
    ["(* Endpoint: POST /a\n┆@security A + *) a = k: 1 ;", "not a security"],
    ["(* Endpoint: POST /a\n┆@security A + none *) a = k: 1 ;", "stands alone"],
    ["(* Endpoint: GET /a *) a = k: { string } (* ┆@style from *) ;", "`form`?"],
    ["(* Endpoint: GET /a *) a = k: { string } (* ┆@style matrix *) ;", "does not suit a query"],
    ["(* Endpoint: GET /a *) a = cookie k: string (* ┆@style cookie *) ;", "before OpenAPI 3.2"],
    ["(* Endpoint: GET /a *) a = k: string (* ┆@style deepObject *) ;", "is for a list or a record"],
    ["(* Endpoint: POST /a *) a = k: { string } (* ┆@style form *) ;", "on no parameter"],
    ["(* ┆Endpoint: QUERY /a *) a = k: string ;", "needs OpenAPI 3.2"],
    [`${PAIR}(* @mutual_exclusion ┆a, nope *)`, "`nope`"],
    ["r = a: string + b: string ;\n(* @mutual_exclusion ┆a, b *)", "requires them together"],
    [`${PAIR}(* @valid_combinations\n┆a=x: b must be one of (p|z)\n@end_valid_combinations *)`, "`z` is not"],
    [`${PAIR}(* @valid_combinations\n┆a is x\n@end_valid_combinations *)`, "must be one of"],
    ["(* @http_error_map\n┆400: errorCodes=A\n@end_http_error_map *)", "needs a rule `errorResponse`"],
    [`${ERROR_RULE}(* @http_error_map\n┆400: errorCodes=C\n@end_http_error_map *)`, '"C" is not'],
    [`${ERROR_RULE}(* @error_examples\n┆B\n@end_error_examples *)`, "does not list `B`"],
  ],
};

describe.each(Object.entries(ROWS))("%s", (code, rows) => {
  test.each(rows)("%j", async (given, says) => {
    const { findings, cursor, root } = await compile(given);
    expect(findings.map((found) => [found.code, found.span.start])).toEqual([[code, cursor]]);
    expect(`${findings[0]!.message} ${findings[0]!.remedy}`).toContain(says);
    expect(root === undefined).toBe(findings[0]!.severity === "error");
  });
});

test.each([
  "a = any ; (* @constraint minProperties=1 *)",
  "a = string ; (* @name b *)\nb = integer ; (* @name c *)",
  "lines = { sku: string, count: integer } ;",
  "history = { at: date + what: string } ;",
  "order = id: 1, [ a: 1, b: 1 ], line: { c: 1, d: 1 } ;",
  "order = id: 1 + [ a: 1 | b: 1 ] ;",
  "a = id | url ; id = integer ;",
  'a = string ; (* @constraint pattern="/v1/", format=ulid *)',
  "(* Endpoint: POST /users *)\n\nuser = name: string ; team = { user } ;",
  '(* Endpoint: POST /a *) a = ( body "application/bson": binary | body "Application/JSON; v=2": string ) ;',
  '(* Endpoint: POST /a *) a = body "multipart/form-data": ( file: binary + note: string ) ;',
  "(* Endpoint: GET /users *)\n\nsearch = name: string ;",
  "a = header + body + [ query ] + map + partial ; header = 1 ; body = 1 ; query = 1 ; map = 1 ; partial = 1 ;",
])("%j is taken for no slip", async (given) => {
  expect((await compile(given)).findings).toEqual([]);
});

test("one run reports every fault, in the order of the file, and a broken rule causes no others", async () => {
  const { labels } = await compile(
    "a = b + nope ;\nb = + ;\nc = c ;\nd = a + a ;\ne = integer ; (* @hint static x *)",
  );
  expect(labels).toEqual([
    "undefined-rule:1",
    "syntax:2",
    "endless-rule:3",
    "duplicate-field:4",
    "bad-annotation:5",
  ]);
});

test("an undefined name is a string where the config lowers the finding", async () => {
  const { schemas, labels } = await compile("a = [ nope ] ;", { undefinedIsString: true });
  expect([labels, schemas.a.properties.nope]).toEqual([["undefined-rule:1"], { type: "string" }]);
});

test("several files share one set of names, and a duplicate names the other file", async () => {
  const sources = [
    { path: "/one.ebnf", text: "a = b + c ;\nc = string ;" },
    { path: "/two.ebnf", text: "b = string ;\nc = integer ;" },
  ];
  const { value, findings } = await compileDictionary(sources, { version: "3.0" });
  expect(findings).toMatchObject([
    { span: { source: sources[1] }, message: expect.stringContaining("one.ebnf:2") },
  ]);
  expect(value!.spec.root).toMatchObject({ components: { schemas: { c: { type: "integer" } } } });
});

test("a stray line hides no fault of the rule after it", async () => {
  expect((await compile("// note\n(* Endpoint: POST /a *)\na ::= k: string ;")).labels).toEqual([
    "syntax:1",
    "syntax:3",
  ]);
});

test("numbers keep their digits in JSON, and as the default of a string", async () => {
  const { schemas } =
    await compile(`a = object ; (* @example {"id": [9007199254740993], "text": "9007199254740993"} *)
    b = string ; (* @constraint default=1.10 *)`);
  expect([schemas.a.example, schemas.b.default]).toEqual([
    { id: [9007199254740993n], text: "9007199254740993" },
    "1.10",
  ]);
});

test("generics that double at each step stop at the limit", async () => {
  const steps = Array.from(
    { length: 30 },
    (_, at) => `g${at}<x> = l: g${at + 1}<( p: x )> + r: g${at + 1}<( q: x )> ;`,
  );
  const { findings } = await compile(["a = g0<string> ; g30<x> = v: x ;", ...steps].join("\n"));
  expect(findings.map(({ code }) => code)).toEqual(["input-limit"]);
});
