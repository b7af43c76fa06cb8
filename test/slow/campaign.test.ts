import { expect, test } from "vitest";
import { campaign } from "../support/campaign.js";

test("10,000 random mixes of damage give the exact file or a refusal", async () => {
  const { recovered, refused } = await campaign(10_000, "long");
  console.log({ recovered, refused });
  expect(Math.min(recovered, refused)).toBeGreaterThan(1000);
});
