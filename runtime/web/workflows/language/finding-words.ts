import type { Finding } from '../../../api/automation.ts';
import type { Definition, Step } from '../flow/steps.ts';
export function describeFinding(finding: Finding, _step?: Step, _definition?: Definition): string {
  return finding.message;
}
export function describeFieldFinding(finding: Finding): string {
  return finding.message;
}
