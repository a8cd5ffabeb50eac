// Loaded before the command, so that any use of the network fails it.
const refuse = () => {
  throw new Error("longarc must work offline.");
};
require("node:net").Socket.prototype.connect = refuse;
require("node:dns").lookup = refuse;
globalThis.fetch = refuse;
