import { Link, useLocation } from "@remix-run/react";
import { createRemixStub } from "@remix-run/testing";
import { render, screen, waitFor } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect, test } from "vitest";
import { SearchForm } from "./search-form";
import { Pagination } from "./table";

function List() {
  return (
    <>
      <SearchForm label="Search signers" />
      <Pagination previous={3} next={9} />
      <Link to="/">Clear</Link>
      <p>Query {useLocation().search}</p>
    </>
  );
}

function show(address) {
  const Stub = createRemixStub([{ path: "/", Component: List }]);
  render(<Stub initialEntries={[address]} />);
}

test("typing searches from the first page, and a link empties the box again", async () => {
  show("/?after=5");
  const box = screen.getByRole("searchbox", { name: "Search signers" });
  await userEvent.type(box, "acme");
  await screen.findByText("Query ?q=acme");
  expect(document.activeElement).toBe(box);

  await userEvent.click(screen.getByRole("link", { name: "Clear" }));
  await waitFor(() => expect(box.value).toBe(""));
});

test("page links keep the search and replace the cursor", () => {
  show("/?q=acme&after=5");
  expect(screen.getByRole("link", { name: "Previous" }).getAttribute("href")).toBe(
    "/?q=acme&before=3",
  );
  expect(screen.getByRole("link", { name: "Next" }).getAttribute("href")).toBe("/?q=acme&after=9");
});
