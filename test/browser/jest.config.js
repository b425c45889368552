import { common } from "../../jest.config.js";

export default { ...common, rootDir: "../..", roots: ["<rootDir>/test/browser"], verbose: true };
