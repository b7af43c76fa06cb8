import "./storage.js";
import "./decoding.js";
import "./encryption.js";
