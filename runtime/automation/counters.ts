export const ZERO_COUNTERS = {
  runs_ended: 0,
  runs_failed: 0,
  triggers_dropped: 0,
  run_queue_overflows: 0,
  loops_stopped: 0,
  checkpoint_commits: 0,
  checkpoint_failures: 0,
  outbound_refused: 0,
  http_replies_cut: 0,
  webhooks_refused: 0,
};

/** What has happened since the start, for /system/status and /metrics. */
export type Counters = typeof ZERO_COUNTERS;
