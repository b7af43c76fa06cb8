import { expect, test } from "vitest";
import { campaign } from "../support/campaign.js";

test("400 random mixes of damage give the exact file or a refusal", async () => {
  const { recovered, refused } = await campaign(400, "short");
  expect(Math.min(recovered, refused)).toBeGreaterThan(40);
});
