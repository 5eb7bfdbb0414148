import { spawnSync } from 'node:child_process';

/** The built command's own processor seconds and peak memory. */
export function costOf(build: string, args: string[], expectedStatus = 0) {
  const report = 'process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))';
  const command = [process.execPath, '--import', `data:text/javascript,${report}`, `${build}/beltsonic.cjs`, ...args];
  // Started by a shell, because a direct child inherits this process's peak memory.
  const { status, stdout, stderr } = spawnSync('sh', ['-c', '"$@"; exit $?', 'sh', ...command], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== expectedStatus) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1)!);
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, mebibytes: maxRSS / 1024, stdout };
}
