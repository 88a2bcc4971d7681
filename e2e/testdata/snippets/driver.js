// Uses the snippet as a module. It answers each line of "KEY VERB ARGUMENT" with one line.
const readline = require("node:readline");
const { connection, ReconnectNeeded, Outage } = require("./planday.js");

async function run(key, verb, argument) {
  try {
    const result = await connection(key)[verb](argument);
    return `ok ${JSON.stringify(result ?? null)}`;
  } catch (error) {
    if (error instanceof ReconnectNeeded) return `reconnect ${error.message}`;
    if (error instanceof Outage) return `outage ${error.message}`;
    return `error ${error.message}`;
  }
}

async function main() {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const [key, verb, argument] = line.split(" ");
    if (verb === "crowd") {
      const answers = await Promise.all(Array.from({ length: 8 }, () => run(key, "get", argument)));
      console.log([...new Set(answers)].join(" | "));
    } else {
      console.log(await run(key, verb, argument));
    }
  }
}

main();
