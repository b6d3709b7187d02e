import { Refusal } from "~/platform/refusal";
import { page } from "~/platform/web.server";

export { clientAction } from "~/ui/forms/keep-answers";

function refuse(): never {
  throw new Refusal(
    "not_found",
    "There is no page at this address. Check the link for a typing mistake.",
  );
}

export const loader = page(refuse);
export const action = page(refuse);

/** Never shown, but without a component Remix would answer with bare JSON. */
export default function NotFound(): null {
  return null;
}
