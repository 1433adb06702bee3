import { expect, test, vi } from "vitest";
import { interestOn } from "../src/interest";

vi.mock("../src/base-rate", () => ({ fetchBaseRate: async () => 2 }));

test("a year late costs the base rate plus eight percent", async () => {
  expect(await interestOn({ id: "A-2", email: "late@example.com", amount: 500, daysOverdue: 365 })).toBe(50);
});
