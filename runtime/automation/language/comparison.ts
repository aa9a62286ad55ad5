import { type Field, optional, when } from './field.ts';
import { choice, name } from './plain-fields.ts';
import { numberIn, textIn } from './values.ts';

export const BINARY_OPERATORS = ['eq', 'ne', 'gt', 'lt', 'gte', 'lte'] as const;
export const OPERATORS = [...BINARY_OPERATORS, 'is_true', 'is_false'] as const;
export type Operator = (typeof OPERATORS)[number];
export type TriggerOperator = Operator | 'changed';

export function isOrdering(operator: unknown): boolean {
  return operator === 'gt' || operator === 'lt' || operator === 'gte' || operator === 'lte';
}

/** The left and the right number of the next `compareOperands`. As arguments, floats would be boxed on the heap. */
export const operands = new Float64Array(2);

/** The left number is known. `changed` holds here: whether there was a change is the trigger's business. */
export function compareOperands(operator: TriggerOperator): boolean {
  switch (operator) {
    case 'eq':
      return operands[0] === operands[1];
    case 'ne':
      return operands[0] !== operands[1];
    case 'gt':
      return operands[0]! > operands[1]!;
    case 'lt':
      return operands[0]! < operands[1]!;
    case 'gte':
      return operands[0]! >= operands[1]!;
    case 'lte':
      return operands[0]! <= operands[1]!;
    case 'is_true':
      return operands[0] !== 0;
    case 'is_false':
      return operands[0] === 0;
    case 'changed':
      return true;
  }
}

/** Numbers compare as numbers; anything else can only be equal or not, as text. An unknown value gives false. */
export function compare(left: unknown, operator: TriggerOperator, right: unknown): boolean {
  if (typeof right === 'number' && (typeof left === 'number' || typeof left === 'boolean')) {
    operands[0] = +left;
    operands[1] = right;
    return compareOperands(operator);
  }
  if (left === undefined || left === null) return false;
  if (operator === 'changed') return true;
  const isEquality = operator === 'eq' || operator === 'ne';
  if (isEquality && (right === undefined || right === null)) return false;
  const leftNumber = numberIn(left);
  const rightNumber = numberIn(right);
  if (isEquality && Number.isNaN(leftNumber + rightNumber)) {
    return (comparableText(left) === comparableText(right)) === (operator === 'eq');
  }
  operands[0] = leftNumber;
  operands[1] = rightNumber;
  return !Number.isNaN(leftNumber) && compareOperands(operator);
}

function comparableText(value: unknown): string {
  const written = textIn(value);
  return /^#[0-9a-f]{6}$/i.test(written) ? written.toUpperCase() : written;
}

/** A constant as `compare` takes it fastest. */
export function settled(constant: unknown): unknown {
  const value = numberIn(constant);
  return Number.isNaN(value) ? constant : value;
}

/** A value for which a trigger's comparison holds, where one is evident. */
export function satisfying(operator: TriggerOperator | undefined, constant: string | undefined): unknown {
  if (operator === 'is_true' || operator === 'is_false') return Number(operator === 'is_true');
  if (operator === 'gt' || operator === 'lt') return numberIn(constant) + (operator === 'gt' ? 1 : -1);
  return operator === 'ne' ? undefined : settled(constant);
}

/** What the operator in the sibling field compares with. */
export function comparedValue(operatorField: string): Field<string> {
  return when(operatorField, BINARY_OPERATORS, {
    ...name('Value'),
    check(value, path, inspection, siblings) {
      const operator = siblings[operatorField];
      if (isOrdering(operator) && Number.isNaN(numberIn(value))) inspection.invalid(path, `a number for ${operator}`);
    },
  });
}

/** The two fields by which a trigger filters its events. */
export const TRIGGER_COMPARISON = {
  compare_op: optional(choice<TriggerOperator>('Only when', ['changed', ...OPERATORS])),
  compare_value: comparedValue('compare_op'),
};
