import { setTimeout as sleep } from "node:timers/promises";

/** Asks until the answer is truthy, and gives it. `what` completes "Timed out waiting for". */
export async function waitFor<Answer>(
  what: string,
  ask: () => Answer | Promise<Answer>,
  seconds = 60,
): Promise<NonNullable<Answer>> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const answer = await ask();
    if (answer) return answer;
    if (Date.now() > deadline) throw new Error(`Timed out after ${seconds} s waiting for ${what}`);
    await sleep(100);
  }
}
