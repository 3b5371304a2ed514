// Runs a test binary for WASI. A panic ends an instance there, so each test gets its own.
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WASI } from "node:wasi";

Error.stackTraceLimit = Infinity;
const module = new WebAssembly.Module(readFileSync(process.argv[2]));
const folder = mkdtempSync(join(tmpdir(), "wasi-tests-"));

function run(...options) {
  const log = join(folder, "log");
  const file = openSync(log, "w");
  const wasi = new WASI({ version: "preview1", args: ["test", ...options], stdout: file, stderr: file });
  let [status, frames] = [null, []];
  try {
    status = wasi.start(new WebAssembly.Instance(module, wasi.getImportObject()));
  } catch (trap) {
    frames = trap.stack.split("\n");
  }
  closeSync(file);
  return { status, frames, output: readFileSync(log, "utf8") };
}

// Whether the test or abi-core was waiting for the panic. The harness and proptest catch failures.
function wasExpected(frames) {
  const isCatch = (frame) => /panic\W*\d*catch_unwind/.test(frame);
  const innermost = frames.findIndex(isCatch);
  const caller = frames.slice(innermost).find((frame) => !isCatch(frame));
  const harness = frames.findIndex((frame) => /test\W*\d*_+rust_begin_short_backtrace/.test(frame));
  return innermost >= 0 && innermost < harness && !caller.includes("proptest");
}

function verdict({ status, frames, output }) {
  if (status === 0) return output.includes(" 1 passed;") ? "passed" : "ignored";
  if (/failed to spawn thread|code: 58, kind: Unsupported/.test(output)) return "need threads";
  return wasExpected(frames) ? "need unwinding" : "failed";
}

const counts = { passed: 0, failed: 0 };
for (const [, name] of run("--list").output.matchAll(/^(.+): test$/gm)) {
  const outcome = run("--exact", "--nocapture", name);
  const result = verdict(outcome);
  counts[result] = (counts[result] ?? 0) + 1;
  if (result !== "passed") console.log(`${result}: ${name}`);
  if (result === "failed") console.log(outcome.output, outcome.frames.slice(0, 30).join("\n"));
}
rmSync(folder, { recursive: true });
console.log(Object.entries(counts).map(([result, count]) => `${count} ${result}`).join(", "));
process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
