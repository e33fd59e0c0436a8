// VS Code's own toggle does not know that comments nest. On `a = b ; (* Text. *)` it would make code of the text.
import { Range, SnippetString } from "vscode";
import { tokenize } from "../../src/dictionary/syntax/tokens.ts";

/** The lines from `start` to `end`, and those of each comment that reaches into them, without the space around them. */
function wholeLines(text, comments, start, end) {
  const lineStart = (offset) => (offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1);
  const lineEnd = (offset) => offset + text.slice(offset).search(/\r?\n|$/);
  [start, end] = [lineStart(start), lineEnd(end)];
  for (const comment of comments.toReversed())
    if (comment.start < start && start < comment.end) start = lineStart(comment.start);
  for (const comment of comments) if (comment.start < end && end < comment.end) end = lineEnd(comment.end);
  const lines = text.slice(start, end);
  start += lines.length - lines.trimStart().length;
  return { start, end: start + lines.trim().length };
}

/** Makes the selected lines one comment or, if they are one, code again. */
export function toggleComment(editor, edit) {
  const { document, selections } = editor;
  const text = document.getText();
  const comments = tokenize(text).comments.map(({ startOffset: start, image }) => ({
    start,
    end: start + image.length,
  }));
  const at = (offset) => document.positionAt(offset);
  let done = -1;
  for (const selection of selections.toSorted((a, b) => a.start.compareTo(b.start))) {
    // A selection of whole lines ends at the start of the next. `eol` is 1 for LF and 2 for CRLF.
    const last =
      document.offsetAt(selection.end) -
      (selection.end.character === 0 && !selection.isEmpty ? document.eol : 0);
    const { start, end } = wholeLines(text, comments, document.offsetAt(selection.start), last);
    if (start <= done) continue;
    done = end;
    if (comments.some((comment) => comment.start === start && comment.end === end)) {
      const [, open, close] = /^(\(\* ?)[^]*?( ?\*\))$/.exec(text.slice(start, end));
      edit.delete(new Range(at(start), at(start + open.length)));
      edit.delete(new Range(at(end - close.length), at(end)));
    } else if (start === end && selections.length === 1) {
      return void editor.insertSnippet(new SnippetString("(* $0 *)"));
    } else {
      edit.insert(at(start), "(* ");
      edit.insert(at(end), " *)");
    }
  }
}
