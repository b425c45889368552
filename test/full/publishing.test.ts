import { jest } from "@jest/globals";
import { testPublishingFaults } from "../publishing/faults.js";
import { useSpark } from "../support/index.js";
import { useServer } from "./use-server.js";

jest.setTimeout(1_800_000);
const remote = useServer();

testPublishingFaults(useSpark(remote), remote, 50);
