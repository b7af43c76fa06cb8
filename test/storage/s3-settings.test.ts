import { expect, test } from "vitest";
import { S3Store } from "../../src/storage/stores/s3/index.js";
import { resolveUrl } from "../../src/storage/stores/s3/settings.js";
import { expectRefusal } from "../support/errors.js";

const env = {
  AWS_ACCESS_KEY_ID: "env-id",
  AWS_SECRET_ACCESS_KEY: "env-secret",
  AWS_REGION: "env-region",
};
const credentialsFile =
  "[default]\naws_access_key_id=id\naws_secret_access_key=secret\n[cold]\naws_access_key_id = cold-id ; note\naws_secret_access_key = a/b+c=\n";
const configFile =
  "[default]\nregion = eu-west-1\n[profile cold]\nregion = cold-1\nservices = cold\n[services cold]\ns3 =\n  endpoint_url = https://cold.example\n";
const files = { configFile, credentialsFile };

test.each([
  [
    "the default profile",
    "s3://b/p",
    {},
    { region: "eu-west-1", credentials: { accessKeyId: "id" } },
  ],
  [
    "the variables before it",
    "s3://b/p",
    env,
    { region: "env-region", credentials: { accessKeyId: "env-id" } },
  ],
  [
    "AWS_PROFILE",
    "s3://b",
    { AWS_PROFILE: "cold" },
    { endpoint: "https://cold.example", credentials: { secretAccessKey: "a/b+c=" } },
  ],
  [
    "a location's profile before the variables",
    "s3://b?profile=cold",
    env,
    { region: "cold-1", credentials: { accessKeyId: "cold-id" } },
  ],
  [
    "a location's options before all",
    "s3://b/p?profile=cold&endpoint=http://x.example:9&region=r",
    env,
    { prefix: "p", endpoint: "http://x.example:9", region: "r" },
  ],
  ["the prefix as literal text", "s3://b/a b+c%20&d?", env, { prefix: "a b+c%20&d?" }],
])("takes %s", (_, url, variables, expected) => {
  expect(resolveUrl(url, { ...files, env: variables })).toMatchObject(expected);
});

test("profile files from Windows read the same", () => {
  const saved = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const url = "s3://b?profile=cold";
  expect(
    resolveUrl(url, {
      env,
      configFile: saved(configFile),
      credentialsFile: saved(credentialsFile),
    }),
  ).toEqual(resolveUrl(url, { env, ...files }));
});

test.each([
  ["no credentials", "s3://b", {}, "access-denied"],
  ["an unknown profile", "s3://b?profile=none", env, "access-denied"],
  ["a secret among the options", "s3://b?secret=hunter2", env, "invalid-argument"],
  ["a secret before the bucket", "s3://id:hunter2@b/p", env, "invalid-argument"],
  [
    "a secret in the endpoint",
    "s3://b?endpoint=https://id:hunter2@x.example",
    env,
    "invalid-argument",
  ],
  ["a prefix that climbs", "s3://b/../other", env, "invalid-argument"],
])("refuses %s, without quoting a secret", (_, url, variables, code) => {
  expect(expectRefusal(() => S3Store.fromUrl(url, { env: variables }), code).message).not.toContain(
    "hunter2",
  );
});
