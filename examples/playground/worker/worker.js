// All use of the package happens here, off the page's thread, one call at a time.

import * as decoding from "./decoding.js";
import * as encryption from "./encryption.js";
import * as storage from "./storage.js";

const functions = { ...storage, ...decoding, ...encryption };
let queue = Promise.resolve();

self.onmessage = ({ data: { name, given } }) => {
  queue = queue
    .then(() => functions[name](...given))
    .then((result) => self.postMessage({ result }))
    .catch((error) => self.postMessage({ error: error.message }));
};
