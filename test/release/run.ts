import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a program and gives its standard output. A failure shows all that it printed. */
export function run(folder: string, command: string[], extra: NodeJS.ProcessEnv = {}) {
  // `npm run` exports its project's settings, which a user's shell would not have.
  const inherited = Object.entries(process.env).filter(([name]) => !isOfThisProject(name));
  const env = { ...Object.fromEntries(inherited), ...extra };
  const [program, ...args] = command;
  return new Promise<string>((resolve, reject) => {
    const options = { cwd: folder, env, timeout: 500_000, maxBuffer: 2 ** 26 };
    execFile(program, args, options, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

function isOfThisProject(name: string) {
  return /^npm_(package_|lifecycle_|config_local_prefix)/.test(name);
}
