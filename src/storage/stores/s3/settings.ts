// From an s3:// URL, the AWS_* variables and the profile files to a store's options.

import { RankcodeError, show } from "../../../errors.js";
import { decodeText } from "../../../format/text.js";
import { cached } from "../../../util.js";
import type { S3Credentials } from "./client.js";

export interface S3Options {
  readonly bucket: string;
  /** The folder inside the bucket. */
  readonly prefix?: string;
  readonly credentials: S3Credentials;
  /** The URL of an S3-compatible service. The default is Amazon's own for the region. */
  readonly endpoint?: string;
  /** The default is "us-east-1". */
  readonly region?: string;
  /** Milliseconds without progress before a request is tried again. The default is 10,000. */
  readonly timeout?: number;
}

export interface AwsEnvironment {
  /** The default is the process's, where there is one. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The contents of ~/.aws/config and ~/.aws/credentials. */
  readonly configFile?: Uint8Array | string;
  readonly credentialsFile?: Uint8Array | string;
}

type Section = Map<string, string>;

const URL_OPTIONS = ["endpoint", "profile", "region", "timeout"];

/** A key that is indented under an empty one, such as `s3 =`, is stored as "s3.key". */
function parseIni(file: Uint8Array | string = ""): Map<string, Section> {
  const sections = new Map<string, Section>();
  let section: Section = new Map();
  let parent: { key: string; indent: number } | undefined;
  for (const line of decodeText(file).split(/\r\n|\r|\n/)) {
    const text = line.replace(/(^|\s)[#;].*/, "").trim();
    const equals = text.indexOf("=");
    if (text.startsWith("[") && text.endsWith("]")) {
      section = cached(sections, text.slice(1, -1).trim().replace(/\s+/, " "), () => new Map());
      parent = undefined;
    } else if (equals > 0) {
      const key = text.slice(0, equals).trim().toLowerCase();
      const value = text
        .slice(equals + 1)
        .trim()
        .replace(/^(["'])(.*)\1$/, "$2");
      const indent = line.search(/\S/);
      if (parent && indent <= parent.indent) parent = undefined;
      section.set(parent ? `${parent.key}.${key}` : key, value);
      if (value === "") parent ??= { key, indent };
    }
  }
  return sections;
}

function readProfile(
  name: string,
  { configFile, credentialsFile }: AwsEnvironment,
): Section | undefined {
  const config = parseIni(configFile);
  const found = [
    config.get(name === "default" ? name : ""),
    config.get(`profile ${name}`),
    parseIni(credentialsFile).get(name),
  ];
  if (!found.some(Boolean)) return undefined;
  const profile = new Map(found.flatMap((section) => [...(section ?? [])]));
  const endpoint =
    config.get(`services ${profile.get("services")}`)?.get("s3.endpoint_url") ??
    profile.get("s3.endpoint_url");
  return endpoint ? profile.set("endpoint_url", endpoint) : profile;
}

/** The prefix is literal text. Only a final ?name=value part holds options. */
function splitUrl(url: string): { bucket: string; prefix: string; options: Map<string, string> } {
  const parts = /^s3:\/\/([^/?]*)\/?(.*?)(?:\?([a-z_-]+=[^?]*))?$/is.exec(url);
  if (!parts) throw new RankcodeError("invalid-argument", "an S3 location is s3://bucket/prefix");
  const options = new Map<string, string>();
  for (const pair of parts[3]?.split("&") ?? []) {
    const [name, ...value] = pair.split("=");
    if (!URL_OPTIONS.includes(name)) {
      throw new RankcodeError(
        "invalid-argument",
        `an S3 location's options are ${URL_OPTIONS.join(", ")}; credentials go in a profile`,
      );
    }
    options.set(
      name,
      value
        .join("=")
        .replace(/%([0-7][0-9a-f])/gi, (_, hex: string) =>
          String.fromCharCode(Number.parseInt(hex, 16)),
        ),
    );
  }
  return { bucket: parts[1], prefix: parts[2], options };
}

/** The URL wins, then a profile that the URL names, then the variables, then the ambient profile. */
export function resolveUrl(url: string, environment: AwsEnvironment): S3Options {
  const { env = globalThis.process?.env ?? {} } = environment;
  const { bucket, prefix, options } = splitUrl(url);
  const own = options.get("profile");
  const named = own || env.AWS_PROFILE || env.AWS_DEFAULT_PROFILE;
  const profile = readProfile(named || "default", environment);
  const fromVariables = !own && Boolean(env.AWS_ACCESS_KEY_ID);
  if (named && !profile && !fromVariables) {
    throw new RankcodeError(
      "access-denied",
      `the profile ${show(named)} is in neither the AWS credentials file nor the config file`,
    );
  }
  const setting = (option: string, key: string, variable: string | undefined): string | undefined =>
    options.get(option) || (own && profile?.get(key)) || variable || profile?.get(key) || undefined;
  const [accessKeyId, secretAccessKey, sessionToken] = [
    "access_key_id",
    "secret_access_key",
    "session_token",
  ].map(
    (name) =>
      (fromVariables ? env[`AWS_${name.toUpperCase()}`]?.trim() : profile?.get(`aws_${name}`)) ||
      undefined,
  );
  if (!accessKeyId || !secretAccessKey) {
    throw new RankcodeError(
      "access-denied",
      "there are no S3 credentials; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or name a " +
        "profile that holds keys (roles, SSO and credential processes are not used)",
    );
  }
  return {
    bucket,
    prefix,
    credentials: { accessKeyId, secretAccessKey, sessionToken },
    endpoint: setting("endpoint", "endpoint_url", env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL),
    region: setting("region", "region", env.AWS_REGION || env.AWS_DEFAULT_REGION),
    timeout: options.has("timeout") ? Number(options.get("timeout")) : undefined,
  };
}
