// Runs a WebAssembly module: a WASI program with its arguments, or the checks of tests/portable.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, env: process.env, preopens: { ".": "." } });
const host = {
  print(text, length) {
    console.log(Buffer.from(instance.exports.memory.buffer, text >>> 0, length).toString());
  },
};
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), {
  host,
  wasi_snapshot_preview1: wasi.wasiImport,
});

if (instance.exports._start) {
  process.exitCode = wasi.start(instance);
} else {
  wasi.initialize(instance);
  instance.exports.run_checks();
}
