import { renderToStaticMarkup } from "react-dom/server";
import { brandColors } from "../brand-colors";
import type { Branding } from "../config";
import type { Message } from "./message";

const muted = { color: "#57606a", fontSize: 13 };

/** Mail programs drop stylesheets, so styles are inline. React keeps every value as text. */
export function messageHtml(message: Message, branding: Branding): string {
  const { subject, paragraphs, facts, action, footer } = message;
  const { accent, onAccent } = brandColors(branding.primaryColor).light;
  const page = (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <title>{subject}</title>
      </head>
      <body style={{ margin: 0, padding: "24px 16px", background: "#fff", color: "#1f2328" }}>
        <div
          style={{
            maxWidth: 560,
            margin: "0 auto",
            font: "16px/1.5 system-ui, sans-serif",
            overflowWrap: "anywhere",
          }}
        >
          <p style={{ paddingBottom: 12, borderBottom: `2px solid ${accent}`, fontWeight: 600 }}>
            {branding.logoUrl && (
              <img
                src={branding.logoUrl}
                alt=""
                height={24}
                style={{ marginRight: 8, verticalAlign: "middle" }}
              />
            )}
            {branding.name}
          </p>
          <h1 style={{ font: "600 22px/1.3 Georgia, serif" }}>{subject}</h1>
          {paragraphs.map((text, index) => (
            <p key={index} style={{ whiteSpace: "pre-line" }}>
              {text}
            </p>
          ))}
          {facts?.map(({ label, value }, index) => (
            <p key={index} style={{ margin: "8px 0" }}>
              <span style={{ ...muted, display: "block" }}>{label}</span>
              {value}
            </p>
          ))}
          {action && (
            <p style={{ margin: "24px 0" }}>
              <a
                href={action.url}
                style={{
                  display: "inline-block",
                  padding: "10px 18px",
                  borderRadius: 8,
                  background: accent,
                  color: onAccent,
                  fontWeight: 600,
                  textDecoration: "none",
                }}
              >
                {action.label}
              </a>
            </p>
          )}
          {footer && (
            <p style={{ ...muted, paddingTop: 12, borderTop: "1px solid #d0d7de" }}>{footer}</p>
          )}
        </div>
      </body>
    </html>
  );
  return `<!doctype html>${renderToStaticMarkup(page)}`;
}
