export const signInProblems = {
  refused:
    "You declined on GitHub, so nothing was shared. Signing in tells us only your account, your verified addresses and which of the App's repositories you can see.",
  expired:
    "That sign-in has expired or was already used. It must be finished within ten minutes, in the browser that started it, with cookies allowed.",
  unverified:
    "GitHub asks you to verify your primary e-mail address before you can sign in here. Do that on GitHub, then try again.",
  unreachable: "GitHub did not answer properly. Try again in a minute.",
  misconfigured:
    "GitHub did not accept this instance's App. Its operator should check the App's client secret and callback URL.",
} as const;
