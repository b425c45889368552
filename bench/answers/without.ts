import * as rules from "../../src/ml/search/rules.js";

const { BELOW_CLOUD, CHOICE_OF_K, COLUMNS, GAPS, OUTLIERS, SHARED_UNIT } = rules;

/** Each rule, as the constants that it has and the values at which it does nothing. */
export const WITHOUT: Record<string, readonly [constants: object, neutral: object]> = {
  "log scale": [COLUMNS, { logGain: Infinity }],
  "mostly one value": [COLUMNS, { commonShare: Infinity }],
  "stretch for groups": [COLUMNS, { mostStretch: 1 }],
  "cap on the stretch": [COLUMNS, { mostStretch: Infinity }],
  "groups across columns": [COLUMNS, { groupGain: Infinity }],
  "idle columns": [COLUMNS, { idleShrink: 1 }],
  "shared unit": [SHARED_UNIT, { unevenSpreads: 0 }],
  "even sizes": [CHOICE_OF_K, { entropyPower: 0 }],
  valleys: [CHOICE_OF_K, { separationWeight: 0 }],
  "valleys for many": [CHOICE_OF_K, { leastSeparationOfMany: 0 }],
  "one more apart": [CHOICE_OF_K, { mostAddedByValleys: 0 }],
  outliers: [OUTLIERS, { fromMiddle: Infinity, fromCentre: Infinity }],
  "one cloud": [BELOW_CLOUD, { share: -Infinity }],
  gaps: [GAPS, { evidence: Infinity }],
  "few neighbours": [GAPS, { neighbours: GAPS.neighbours.slice(1) }],
  "many neighbours": [GAPS, { neighbours: GAPS.neighbours.slice(0, 1) }],
};

export async function without<Result>(rule: string, work: () => Promise<Result>): Promise<Result> {
  const [constants, neutral] = WITHOUT[rule];
  const before = { ...constants };
  Object.assign(constants, neutral);
  try {
    return await work();
  } finally {
    Object.assign(constants, before);
  }
}
