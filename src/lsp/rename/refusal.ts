import { LSPErrorCodes, ResponseError } from "vscode-languageserver";

/** The editor shows the message in place of the rename. */
export function cannotRename(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}
