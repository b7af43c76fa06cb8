import { expect } from "vitest";
import { RankcodeError } from "../../src/errors.js";

function check(error, code, message) {
  expect(error).toBeInstanceOf(RankcodeError);
  expect(error.code, error.message).toBe(code);
  if (message) expect(error.message).toMatch(message);
  return error;
}

export function expectRefusal(work, code, message?) {
  try {
    work();
  } catch (error) {
    return check(error, code, message);
  }
  return expect.unreachable(`it should throw ${code}`);
}

export function expectRejection(promise, code, message?) {
  return promise.then(
    () => expect.unreachable(`it should reject with ${code}`),
    (error) => check(error, code, message),
  );
}

/** The result, or undefined after a RankcodeError. Any other failure fails the test. */
export function orRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof RankcodeError) return undefined;
    throw error;
  }
}
