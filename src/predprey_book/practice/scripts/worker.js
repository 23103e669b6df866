// The worker that holds Python. It is first told where Python and its wheels are, and then given one request at a time.
// Every message back is [kind, text].
const [MAX_CHARACTERS, MAX_LINES, MAX_CHARTS] = [10000, 200, 8];
// Python never gives memory back. Past this, it may be nearly out, even if the student's code caught the error.
const MAX_BYTES = 256 * 2 ** 20;
let run, memory;

const bytesOf = (response) => {
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  return response.arrayBuffer();
};
const download = (address) => fetch(address).then(bytesOf);

// A browser refuses a module or WebAssembly that is served under another type, as Windows's Python may serve them.
async function loadPython(indexURL) {
  const module = async (name) =>
    import(URL.createObjectURL(new Blob([await download(indexURL + name)], { type: "text/javascript" })));
  const [{ loadPyodide }, engine] = await Promise.all(["pyodide.mjs", "pyodide.asm.mjs"].map(module));
  return new Promise((resolve, reject) => {
    WebAssembly.instantiateStreaming = async (response, imports) => {
      try {
        const made = await WebAssembly.instantiate(await bytesOf(await response), imports);
        memory ??= made.instance.exports.memory ?? imports.env.memory;
        return made;
      } catch (error) {
        reject(error); // Pyodide would only log it, and wait for ever
        throw error;
      }
    };
    loadPyodide({ indexURL, createPyodideModule: engine.default, stdout() {}, stderr() {} }).then(resolve, reject);
  });
}

async function load({ indexURL, wheels }) {
  let done = 0;
  const counted = async (part) => {
    const result = await part;
    postMessage(["progress", ++done / (wheels.length + 2)]);
    return result;
  };
  const parts = [loadPython(indexURL), ...wheels.map(download)];
  const [python, ...archives] = await Promise.all(parts.map(counted));
  const extractDir = python.runPython("import site; site.getsitepackages()[0]");
  for (const archive of archives) python.unpackArchive(archive, "zip", { extractDir });
  python.setStdin({ error: true });
  run = python.pyimport("predprey_book.practice.browser.cells").run;
}

// Passes a run's output on, up to the limits. Beyond them it is dropped, or the page would freeze.
function limited() {
  let [characters, lines, charts, cut] = [MAX_CHARACTERS, MAX_LINES, MAX_CHARTS, false];
  const sayCut = () => {
    if (!cut)
      postMessage(["cut", `Only the first ${MAX_LINES} lines, 10,000 characters and ${MAX_CHARTS} charts are shown.`]);
    cut = true;
  };
  return (kind, text) => {
    if (kind === "chart" && charts-- <= 0) return sayCut();
    if (kind !== "text") return postMessage([kind, text]);
    const kept =
      lines > 0
        ? text
            .slice(0, characters)
            .split(/(?<=\n)/, lines)
            .join("")
        : "";
    characters -= kept.length;
    lines -= kept.split("\n").length - 1;
    if (kept) postMessage([kind, kept]);
    if (kept !== text) sayCut();
  };
}

onmessage = async ({ data }) => {
  try {
    if (run) {
      const ranOut = run(JSON.stringify(data), limited());
      postMessage([ranOut || memory.buffer.byteLength > MAX_BYTES ? "spent" : "done"]);
    } else {
      await load(data);
      postMessage(["ready"]);
    }
  } catch (error) {
    postMessage(["crash", String(error).slice(0, 300)]);
  }
};
