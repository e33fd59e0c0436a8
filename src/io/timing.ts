export const IS_DEBUGGING = Boolean(process.env.EBNF_OPENAPI_DEBUG);

/** Runs a stage. When debugging, its time goes to Node's performance timeline, also if it throws. */
export async function timed<T>(stage: string, work: () => T | Promise<T>): Promise<T> {
  if (!IS_DEBUGGING) return work();
  const start = performance.now();
  try {
    return await work();
  } finally {
    performance.measure(stage, { start });
  }
}
