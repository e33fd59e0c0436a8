import { fork, type ChildProcess } from "node:child_process";
import { constants, setPriority } from "node:os";
import { packagePath } from "../../io/package-folder.js";
import type { Answer, Jobs, JobOrder } from "./process.js";

type ResultOf<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

/** The server's side of a background process, which does one kind of job, one at a time. */
export class Worker<Job extends keyof Jobs> {
  #child?: ChildProcess;
  #idling?: NodeJS.Timeout;
  #last: Promise<unknown> = Promise.resolve();

  /** With `idleMs`, the process ends after so long without a job, and gives back its memory. */
  constructor(
    private readonly job: Job,
    private readonly idleMs?: number,
  ) {
    // The background process is stopped on exit, or a script that never ends would outlive the server.
    process.on("exit", () => this.#stop());
  }

  /**
   * Runs a job. Undefined if the process ended first, through `signal` or a script. Rejects after an internal
   * error.
   */
  run(
    input: Parameters<Jobs[Job]>[0],
    signal?: AbortSignal,
    onStep?: (step: string) => void,
  ): Promise<ResultOf<Job> | undefined> {
    const result = this.#last.then(async () => {
      clearTimeout(this.#idling);
      const answer = signal?.aborted ? undefined : await this.#send({ job: this.job, input }, signal, onStep);
      if (this.idleMs) this.#idling = setTimeout(() => this.#stop(), this.idleMs).unref();
      if (answer?.crash !== undefined) throw new Error(answer.crash);
      return answer?.result;
    });
    this.#last = result.catch(() => undefined);
    return result as Promise<ResultOf<Job> | undefined>;
  }

  #send(order: JobOrder, signal?: AbortSignal, onStep?: (step: string) => void): Promise<Answer | undefined> {
    if (!this.#child?.connected) this.#stop();
    const child = (this.#child ??= start());
    return new Promise((resolve) => {
      const settle = (answer?: Answer): void => {
        child.off("message", onMessage).off("exit", onEnd).off("error", onEnd);
        signal?.removeEventListener("abort", onEnd);
        resolve(answer);
      };
      const onMessage = (answer: Answer): void => (answer.step ? onStep?.(answer.step) : settle(answer));
      const onEnd = (): void => (this.#stop(), settle());
      signal?.addEventListener("abort", onEnd);
      child.on("message", onMessage).on("exit", onEnd).on("error", onEnd).send(order);
    });
  }

  #stop(): void {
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
    // A failure to lower the priority is harmless: it happens if the server's own is lower still.
  }
  return child;
}
