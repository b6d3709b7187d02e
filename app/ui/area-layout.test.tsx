import { redirect } from "@remix-run/react";
import { screen, waitFor } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { useRef } from "react";
import { expect, onTestFinished, test, vi } from "vitest";
import { AreaLayout } from "./area-layout";
import { ActionButton } from "./forms/action-button";
import { Card } from "./section";
import { useFocusAfterNavigation } from "./shell/shell";
import { press, showRoute } from "./testing/show-route";

function Area({ done }) {
  const main = useRef(null);
  useFocusAfterNavigation(main);
  return (
    <main ref={main}>
      <AreaLayout title="acme" sections={[{ label: "Overview", to: "/" }]}>
        <h1>Fields</h1>
        {!done && <ActionButton>On the page</ActionButton>}
        <Card title="Role">{!done && <ActionButton>In the card</ActionButton>}</Card>
      </AreaLayout>
    </main>
  );
}

function show() {
  let done = false;
  showRoute(Area, {
    load: () => ({ done }),
    act() {
      done = true;
      return redirect("/");
    },
  });
}

const around = (heading) => screen.getByRole("heading", { name: heading }).closest("section");

test("an area's first link leads past its menu", async () => {
  show();
  await userEvent.tab();
  await userEvent.keyboard("{Enter}");
  expect(document.activeElement).toBe(around("Fields"));
  expect(location.hash).toBe("");
});

test.each([
  ["In the card", "Role"],
  ["On the page", "Fields"],
])("focus stays near a button that has gone: %s", async (button, heading) => {
  // Nothing is laid out here, so nothing would count as on the screen.
  const measure = vi.spyOn(Element.prototype, "getBoundingClientRect");
  measure.mockReturnValue(new DOMRect(0, 0, 10, 10));
  onTestFinished(() => measure.mockRestore());
  show();
  await press(button);
  await waitFor(() => expect(document.activeElement).toBe(around(heading)));
});
