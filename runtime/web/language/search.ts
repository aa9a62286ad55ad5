function fold(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').replaceAll('_', ' ').toLowerCase();
}

/** Matches when every word of the query is in one of the texts, whatever the case, accents and character width. */
export function matcher(query: string): (...texts: (string | null | undefined)[]) => boolean {
  const words = fold(query).split(/\s+/).filter(Boolean);
  return (...texts) => {
    if (words.length === 0) return true;
    const haystack = fold(texts.join(' '));
    return words.every((word) => haystack.includes(word));
  };
}
