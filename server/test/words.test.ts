import { expect, test } from "vitest";
import { oneOf, plural, singular } from "../src/vocabulary/words";

test.each(["row", "branch", "coach", "cache", "entry", "key", "cookie", "box", "hash", "class", "status", "cause"])(
  "%s comes back from its plural",
  (word) => expect(singular(plural(word))).toBe(word),
);

test.each(["status", "address", "analysis", "data", "redis"])("%s is left as it is", (word) =>
  expect(singular(word)).toBe(word),
);

test.each(["an `Order`", "an `SMSGate`", "an `HttpPort`", "an `Upload`", "a `User`", "a `URL`", "a `Shelf`"])(
  "%s gets its article",
  (expected) => expect(oneOf(expected.split("`")[1] ?? "")).toBe(expected),
);
