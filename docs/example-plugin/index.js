import macroPrefix from './macro-prefix.js';
import noVoidParameters from './no-void-parameters.js';

export default { rules: { 'macro-prefix': macroPrefix, 'no-void-parameters': noVoidParameters } };
