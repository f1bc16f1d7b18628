// Turns the sign-in that a page has brought from another server into this server's cookie.

const brought = new URLSearchParams(location.hash.slice(1));
history.replaceState(null, "", location.pathname);
await fetch(location.pathname, { method: "POST", headers: { Authorization: `Bearer ${brought.get("ticket")}` } }).catch(() => undefined);
const page = new URL(brought.get("page") ?? "/", location.origin);
location.replace(page.origin === location.origin ? page : "/");

export {};
