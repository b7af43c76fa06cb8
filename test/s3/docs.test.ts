import { inject, test } from "vitest";
import { follow, reader } from "../support/docs.js";
import { credentials, makeBucket } from "../support/s3.js";

test("the code of docs/s3.md runs", async () => {
  const [east, west] = inject("endpoints");
  await Promise.all([makeBucket(east, "backups"), makeBucket(west, "backups")]);
  const { accessKeyId, secretAccessKey } = credentials;
  const project = reader({
    AWS_ENDPOINT_URL: east,
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_CONFIG_FILE: "config",
  });
  const keys = `aws_access_key_id = ${accessKeyId}\naws_secret_access_key = ${secretAccessKey}\n`;
  project.write(
    "config",
    `[profile east]\nendpoint_url = ${east}\n${keys}[profile west]\nendpoint_url = ${west}\n${keys}`,
  );
  await follow("docs/s3.md", project);
});
