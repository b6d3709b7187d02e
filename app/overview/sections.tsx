import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { kindLabels } from "~/agreements/agreement";
import { Actions, ButtonLink } from "~/ui/button";
import { plural } from "~/ui/format";
import { Icon } from "~/ui/icon";
import { Notice } from "~/ui/notice";
import { Card, CardGrid, Section } from "~/ui/section";
import { Stat, Stats } from "~/ui/stat";
import { Time } from "~/ui/time";
import type { Move, Overview } from "./overview.server";

const absent = {
  individual: "Only companies can sign. Add a text for people who contribute on their own behalf.",
  corporate:
    "With a corporate text, a company signs once and keeps its own list of approved employees.",
};

export function Texts({ overview }: { overview: Overview }): ReactElement {
  const { path, texts } = overview;
  const canEdit = overview.canManage && !overview.isDeleted;
  return (
    <CardGrid>
      {(["individual", "corporate"] as const).map((kind) => {
        const text = texts.find((one) => one.kind === kind);
        const editor = `${path}/admin/text?kind=${kind}`;
        if (!text) {
          return (
            canEdit && (
              <Card key={kind} title={`No ${kind} text`}>
                <p className="text-muted grow">{absent[kind]}</p>
                <Actions>
                  <ButtonLink to={editor} size="small" icon="plus">
                    Add the {kind} text
                  </ButtonLink>
                </Actions>
              </Card>
            )
          );
        }
        return (
          <Card key={kind} title={`${kindLabels[kind]} text`}>
            <Stats>
              <Stat label="Version" value={text.version} hint={<Time value={text.createdAt} />} />
              <Stat label="Signatures" value={text.signers} hint="in force" />
            </Stats>
            <Actions>
              {canEdit && (
                <ButtonLink to={editor} size="small" icon="pen">
                  Edit<span className="sr-only"> the {kind} text</span>
                </ButtonLink>
              )}
              <ButtonLink to={`${path}/history?kind=${kind}`} size="small" icon="clock">
                History
              </ButtonLink>
              <ButtonLink
                to={`${path}/agreement.pdf?kind=${kind}`}
                size="small"
                icon="download"
                reloadDocument
              >
                PDF
              </ButtonLink>
            </Actions>
          </Card>
        );
      })}
    </CardGrid>
  );
}

export function OpenPullRequests({ overview }: { overview: Overview }): ReactElement | null {
  const { blocked, passing } = overview.pullRequests;
  if (blocked + passing === 0) return null;
  const list = `${overview.path}/admin/pull-requests`;
  return (
    <Card
      title="Open pull requests"
      actions={
        <ButtonLink to={blocked > 0 ? `${list}?verdict=failure` : list} size="small">
          {blocked > 0 ? "See who must sign" : "See them"}
        </ButtonLink>
      }
    >
      <Stats>
        <Stat label="Blocked" value={blocked} />
        <Stat label="Passing" value={passing} />
      </Stats>
    </Card>
  );
}

export function GovernedRepositories({ overview }: { overview: Overview }): ReactElement {
  const { path, owner, scope, githubUrl, canManage, repositories } = overview;
  const { names, total } = repositories;
  return (
    <Section
      title={`Applies to ${plural(total, "repository", "repositories")}`}
      lead={
        scope !== "repository" && (
          <>
            {scope === "account"
              ? "New repositories are included automatically. A repository with its own agreement, or in a group, uses that agreement instead."
              : "A repository with its own agreement uses that one instead."}{" "}
            {canManage && <Link to={`${path}/admin/settings`}>Change the list</Link>}
          </>
        )
      }
    >
      {total === 0 ? (
        <Notice tone="warning" title="No pull request is checked against this agreement">
          <p>
            Its repositories were deleted, use another agreement, or no longer have the App
            installed.
          </p>
        </Notice>
      ) : (
        <ul className="flex flex-wrap gap-x-6 gap-y-2">
          {names.map((name) => (
            <li key={name} className="flex min-w-0 items-center gap-1.5 wrap-anywhere">
              <Icon name="repository" />
              <a href={`${githubUrl}/${owner}/${name}`}>{`${owner}/${name}`}</a>
            </li>
          ))}
          {total > names.length && (
            <li className="text-muted">and {plural(total - names.length, "other")}</li>
          )}
        </ul>
      )}
    </Section>
  );
}

function describeMove({ before, after, isTransfer }: Move): string {
  if ("isHidden" in before)
    return `${after.repository} was ${before.repository} until its transfer`;
  if ("isHidden" in after) return `${before.repository} is now ${after.repository}`;
  return `${before.repository} was ${isTransfer ? "transferred" : "renamed"} to ${after.repository}`;
}

function hasSameAgreement({ before, after }: Move): boolean {
  return (
    "agreementId" in before && "agreementId" in after && before.agreementId === after.agreementId
  );
}

function describeGovernance(move: Move): string {
  const { before, after } = move;
  if (hasSameAgreement(move)) return "It is under the same agreement as before.";
  if ("isHidden" in before || "isHidden" in after) {
    return "Signatures stay with the agreement that was signed.";
  }
  const name = ({ agreement }: { agreement: string | null }): string =>
    agreement === null ? "no agreement" : `the agreement for ${agreement}`;
  return `It was under ${name(before)}, and is now under ${name(after)}. Signatures stay with the agreement that was signed.`;
}

export function Moves({ moves }: { moves: Move[] }): ReactElement {
  return (
    <>
      {moves.map((move) => (
        <Notice
          key={move.id}
          tone={hasSameAgreement(move) ? "info" : "warning"}
          title={describeMove(move)}
        >
          <p>
            On <Time value={move.at} />. {describeGovernance(move)}
          </p>
        </Notice>
      ))}
    </>
  );
}
