import { screen } from "@testing-library/react";
import { expect, test } from "vitest";
import { showRoute } from "~/ui/testing/show-route";
import { TextReview } from "./forms";

test("a review starts at what the change does, however far down its button was", () => {
  showRoute(TextReview, {
    load: () => ({
      editing: { kind: "individual", current: { version: "1.0" } },
      review: { version: "1.1", diff: [] },
    }),
    act: () => null,
  });
  expect(document.activeElement).toBe(screen.getByRole("status"));
  expect(document.activeElement.textContent).toContain("An editorial change");
});
