const CONDITIONAL = /^preproc_(if|ifdef|elif|elifdef|else|defined)$/;
const BLANKED = /^(ms_declspec_modifier|ms_call_modifier|template_instantiation)$/;

/** Why a type of the grammar is in no tree: a view leaves it out. */
export function absenceOf(type: string): 'conditional' | 'blanked' | undefined {
  return CONDITIONAL.test(type) ? 'conditional' : BLANKED.test(type) ? 'blanked' : undefined;
}
