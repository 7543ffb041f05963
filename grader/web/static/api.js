// The server does all parsing and marking. Paths are relative, so it may sit under any prefix.

async function call(route, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" } };
  let response;
  try {
    response = await fetch(`api/${route}`, body && { ...post, body: JSON.stringify(body) });
  } catch {
    throw new Error("The server cannot be reached. Your work is safe, and can still be downloaded.");
  }
  const reply = await response.json().catch(() => null);
  if (response.ok && reply) return reply;
  const error = new Error(reply?.message ?? `The server answered with error ${response.status}.`);
  throw Object.assign(error, { lasting: response.status <= 500 }); // asking again would not help
}

export const loadSet = () => call("set");
export const read = (problem, text, word) => call("read", { problem: problem.id, text, word });
export const check = (problem, text) => call("check", { problem: problem.id, text });

export async function open(problem, blob) {
  if (blob.size > 190_000) throw new Error("This file is past the page's limit of 190 KB.");
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const file = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return call("open", { problem: problem.id, file });
}
