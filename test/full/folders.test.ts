import { test } from "@jest/globals";
import { compareReaders } from "../input/folders.js";
import { useSpark, useTempFolder } from "../support/index.js";

const spark = useSpark();
const temp = useTempFolder();

test("many folders give equal rows on the client and on the cluster, or a refusal", () =>
  compareReaders(spark(), temp, 80));
