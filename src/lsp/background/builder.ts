import { fork, type ChildProcess } from "node:child_process";
import { constants, setPriority } from "node:os";
import { packagePath } from "../../io/package-folder.js";
import type { BuildOrder, BuildReport } from "./process.js";

/** The server's side of the background process, which takes one order at a time. */
export class Builder {
  #child?: ChildProcess;

  constructor() {
    // A script that never ends would otherwise outlive the server.
    process.on("exit", () => this.stop()).on("SIGTERM", () => process.exit());
  }

  /** Nothing if the process ended first: it was stopped, or a script ended it. */
  build(order: BuildOrder): Promise<BuildReport | undefined> {
    const child = (this.#child ??= start());
    return new Promise((resolve) => {
      const settle = (report?: BuildReport): void => {
        child.off("message", settle).off("exit", onEnd).off("error", onEnd);
        resolve(report);
      };
      const onEnd = (): void => {
        if (this.#child === child) this.stop();
        settle();
      };
      child.on("message", settle).on("exit", onEnd).on("error", onEnd).send(order);
    });
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }
}

function start(): ChildProcess {
  const child = fork(packagePath("dist", "cli.cjs"), ["lsp", "--background"], {
    execArgv: [],
    serialization: "advanced",
    // Whatever a script prints goes to the server's standard error, and never into the protocol.
    stdio: ["ignore", 2, 2, "ipc"],
  }).on("error", () => undefined);
  try {
    if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The server's own priority is lower still.
  }
  return child;
}
