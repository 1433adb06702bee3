/** The central bank's yearly rate, in percent. */
export async function fetchBaseRate(): Promise<number> {
  const response = await fetch("http://localhost:8030/base-rate");
  return Number(await response.text());
}
