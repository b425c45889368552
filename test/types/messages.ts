import { regions, sales } from "./fixtures.js";

// scripts/check-types.ts holds the compiler to one line for each of these, with the words given.

sales.withColumn("one", 1); // Says: wrap it in F.lit
sales.withColumn("text", () => "a"); // Says: wrap it in F.lit
sales.withColumns((c) => ({ id: c.id, one: 1 })); // Says: wrap it in F.lit
sales.select("id", (c) => ({ id: c.id, text: "a" })); // Says: wrap it in F.lit
sales.select({ flag: true }); // Says: wrap it in F.lit
sales.union(regions); // Says: Only one of the two frames has the column
sales.unionByName(sales.drop("spend")); // Says: Only one of the two frames has the column spend
sales.exceptAll(sales.withColumnRenamed("id", "key")); // Says: Only one of the two frames has
sales.select((c) => c.region.plus(1)); // Says: Expected a number
sales.where((c) => c.regoin.isNull()); // Says: Did you mean 'region'
sales.scalar(); // Says: Only a frame of one column is a scalar
