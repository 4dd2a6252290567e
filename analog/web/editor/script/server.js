// Requests to the editor's server. Each carries the token from the page's own address.

const TOKEN = new URLSearchParams(location.search).get("token") ?? "";
const PAGE = Math.random().toString(36).slice(2);

/** The server has stopped, or another has taken its place. */
export class Offline extends Error {}

/** The server understood, and said why it would not. */
export class Refusal extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} route
 * @param {object} [body] a file is sent as it is, and anything else as JSON
 */
export async function request(route, body) {
  const query = new URLSearchParams({ token: TOKEN, page: PAGE, ...(body instanceof File && { name: body.name }) });
  const posting = body && { method: "POST", body: body instanceof File ? body : JSON.stringify(body) };
  const response = await fetch(`${route}?${query}`, posting).catch(() => null);
  if (!response || response.status === 403) throw new Offline();
  if (response.ok) return response;
  const said = await response.json().catch(() => ({ error: "the editor failed; its terminal says more" }));
  throw new Refusal(said.error, response.status);
}

/** @param {string} route @param {object} [body] */
export const ask = async (route, body) => (await request(route, body)).json();
