/** Verbs with which the names of methods commonly start. Words that are as often nouns, such as `count`, are left out. */
const VERBS: ReadonlySet<string> = new Set(
  `abort accept activate add allow append apply approve assert assign attach authenticate authorize begin bind build
  calc calculate call can cancel capture change check clean cleanup clear clone close collect commit compare compile
  compute configure confirm connect contains convert copy create deactivate decode decrypt delete dequeue deploy destroy
  detach detect determine disable disconnect dispatch display dispose do download draw drop edit emit enable encode
  encrypt enforce enqueue ensure evaluate execute exists expire export extract fetch fill find finalize finish fire
  flush format generate get handle has hide import increment init initialise initialize insert install invalidate invoke
  is join kill launch list listen load lookup make mark merge migrate move normalize notify on open parse pause peek
  perform persist pop populate prepare print process publish pull purge push put read receive refresh register reject
  reload remove rename render replace reset resolve restart restore resume retrieve retry revoke run sanitize save scan
  schedule search select send serialize set setup should show sort start stop store submit subscribe sync to toggle
  track transform translate trigger try unregister unsubscribe update upload upsert use validate verify wait watch
  write`.split(/\s+/),
);

export function isVerb(word: string): boolean {
  return VERBS.has(word);
}
