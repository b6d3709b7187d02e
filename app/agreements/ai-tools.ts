/** The addresses that AI tools put in `Co-authored-by`. Each agreement starts with its own copy. */
export const DEFAULT_AI_TOOL_EMAILS = [
  "noreply@anthropic.com",
  "cursoragent@cursor.com",
  "noreply@openai.com",
  "codex@openai.com",
  "copilot@github.com",
  "noreply@aider.chat",
  "aider@aider.chat",
  "amp@ampcode.com",
  "openhands@all-hands.dev",
  "noreply@opencode.ai",
];
