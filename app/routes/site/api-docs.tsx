import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { getOpenApiJson } from "~/api/endpoints.server";
import type { OpenApiDocument } from "~/api/openapi";
import { OperationEntry, ShapeEntry, Words } from "~/api/reference/entries";
import { outlineOf } from "~/api/reference/outline";
import { page } from "~/platform/web.server";
import { ButtonLink } from "~/ui/button";
import { CodeBlock } from "~/ui/copyable";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Section } from "~/ui/section";

export const meta: MetaFunction = (args) => pageTitle(args, "API reference");

export const loader = page(({ context }) =>
  outlineOf(JSON.parse(getOpenApiJson(context.config)) as OpenApiDocument),
);

export default function ApiReference(): ReactElement {
  const { title, description, server, sections, shapes } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title={title}
        lead={
          <>
            A script can do what the pages can. <Link to="/account/keys">Make a key</Link> to begin.
          </>
        }
        actions={
          <ButtonLink to="/api/openapi.json" reloadDocument icon="download">
            OpenAPI document
          </ButtonLink>
        }
      />
      <div className="grid grid-cols-1 items-start gap-x-10 gap-y-6 lg:grid-cols-[14rem_minmax(0,1fr)]">
        <nav
          aria-label="Contents"
          className="lg:sticky lg:top-4 lg:max-h-[95vh] lg:overflow-y-auto"
        >
          <ul className="columns-2 text-sm lg:columns-1">
            {[...sections, { id: "shapes", name: "Shapes" }].map(({ id, name }) => (
              <li key={id} className="break-inside-avoid py-1">
                <a href={`#${id}`}>{name}</a>
              </li>
            ))}
          </ul>
        </nav>
        <div className="stack gap-8">
          <p>
            <Words text={description} />
          </p>
          <CodeBlock
            label="A first request"
            code={`curl -H "Authorization: Bearer $KEY" ${server}/api/agreements`}
          />
          {sections.map(({ id, name, description, operations }) => (
            <Section key={id} id={id} title={name} lead={<Words text={description} />}>
              <div className="stack gap-2">
                {operations.map((operation) => (
                  <OperationEntry key={operation.id} operation={operation} />
                ))}
              </div>
            </Section>
          ))}
          <Section id="shapes" title="Shapes" lead={<Words text="What `data` holds." />}>
            {shapes.map((shape) => (
              <ShapeEntry key={shape.name} {...shape} />
            ))}
          </Section>
        </div>
      </div>
    </Page>
  );
}
