// The map loads after the console, so that neither its size nor a fault in it can keep a call waiting.
import("./map-console.js");
