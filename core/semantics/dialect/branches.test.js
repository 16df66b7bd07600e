import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { projectOf } from '#dist/core/project/project.js';
import { canHoldTogether, isForAssembler, isTestedAsDefined } from '#dist/core/semantics/dialect/branches.js';

/** A definition of `M` after each head, each in a file of its own. */
function definitionsAfter(...heads) {
  return projectOf('/p', new Map(heads.map((head, index) => [`/p/${index}.h`, `${head}\n#define M\n`]))).definitionsOf(
    'M',
  );
}

describe('whether branches can hold together', () => {
  for (const [first, second, expected] of [
    ['#ifdef A', '#ifdef B', 'yes'],
    ['#ifdef A', '#if !defined(A)', 'no'],
    ['#ifdef A', '#ifdef A\n#else', 'no'],
    ['#if defined A && B', '#if !defined(A) || !B', 'no'],
    ['#if defined A || B', '#ifndef A', 'yes'],
    ['#if A\n#elif B', '#if A', 'no'],
    ['#if A\n#if B', '#if !(A && B)', 'no'],
    ['#if A', '#ifndef A', 'no'],
    ['#ifdef A', '#if !A', 'unknown'],
    ['#if defined(A) && A == 0', '#ifdef B', 'yes'],
    ['#if V >= 3', '#if V < 3', 'no'],
    ['#if V >= 3', '#if (V) <= 3L', 'yes'],
    ['#if 0x10 < V', '#if V == 020', 'no'],
    ['#if V != 1', '#if V > 0 && V < 2', 'no'],
    ['#if V < 3', '#ifndef V', 'yes'],
    ['#if HAS(x, 1)', '#if ! HAS( x,1 )', 'no'],
    ['#if HAS(x)', '#if !HAS(y)', 'yes'],
    ['#if !A == B', '#if A == B', 'yes'],
    ['#if A ? B : C && D', '#if !D', 'yes'],
    ['#if 1\n#else', '', 'no'],
    ['#ifndef GUARD\n#define GUARD', '#ifdef GUARD', 'yes'],
    ['#ifdef A\n#undef A\n#ifndef A', '', 'yes'],
    ['#if (', '#if', 'yes'],
  ]) {
    it(JSON.stringify([first, second]), () =>
      assert.equal(canHoldTogether(...definitionsAfter(first, second)), expected),
    );
  }

  it('is no for two branches of one conditional', () => {
    assert.equal(canHoldTogether(...definitionsAfter('#ifndef M\n#define M\n#else')), 'no');
  });

  it('is unknown for conditions that are too hard', () => {
    const choices = Array.from({ length: 30 }, (_, index) => `(A${index} || B${index})`).join(' && ');
    const impossible = '(X || Y || Z) && (!X || Y || Z) && (X || !Y || Z) && (!X || !Y || Z) && !Z';
    assert.equal(canHoldTogether(...definitionsAfter(`#if ${choices}`, `#if ${impossible}`)), 'unknown');
  });
});

describe('what branches say of a name', () => {
  for (const [head, answer, isDefault] of [
    ['#ifdef M', 'yes', false],
    ['#if M > 2 && B', 'yes', false],
    ['#if !defined M', 'no', true],
    ['#ifdef M\n#else', 'no', true],
    ['#if !(defined(M) || defined(B))', 'no', true],
    ['#if !defined(M) || B', 'unknown', true],
    ['#ifndef M\n#else', 'yes', false],
    ['#ifndef MM', 'unknown', false],
  ]) {
    it(JSON.stringify(head), () => {
      const [definition] = definitionsAfter(head);
      assert.deepEqual([isTestedAsDefined(definition, 'M'), definition.isDefault], [answer, isDefault]);
    });
  }
});

it('tells what only the assembler sees', () => {
  const heads = [
    '#ifdef __ASSEMBLY__',
    '#ifndef __ASSEMBLER__\n#else',
    '#if __ASSEMBLER__ && A',
    '#if __ASSEMBLER__ || A',
  ];
  assert.deepEqual(definitionsAfter(...heads).map(isForAssembler), [true, true, true, false]);
});
