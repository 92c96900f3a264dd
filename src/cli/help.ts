import { schemas } from '../generated/schemas.js';
import type { ParameterSchema } from '../input/parameters.js';
import { flagOf } from './arguments.js';

export const EXIT_CODES = { answered: 0, badInput: 2, infeasible: 3, unknown: 4, interrupted: 130 };

const PLACEHOLDERS: Record<string, string> = {
  number: ' N',
  integer: ' N',
  string: ' TEXT',
  array: ' A,B',
  boolean: '[=false]',
};

const OWN_PLACEHOLDERS: Record<string, string | undefined> = {
  ...Object.fromEntries(
    ['doneWhere', 'includeWhere', 'excludeWhere', 'atMost', 'atLeast'].map((name) => [name, ' COL:TEXT']),
  ),
  capacity: ' N',
  column: ' COL:FORMULA',
  limit: ' SENTENCE',
  goal: ' SENTENCE',
  margins: ' NAME:N',
  stageColumn: ' TEXT',
  period: ' NAME:N',
  pastPeriod: ' NAME',
  periodCapacity: ' N',
  discount: ' N%',
};

function describe(parameters: Record<string, ParameterSchema>): string {
  return Object.entries(parameters)
    .map(([name, { type, description, enum: allowed }]) => {
      const flag = `  --${flagOf(name)}${OWN_PLACEHOLDERS[name] ?? PLACEHOLDERS[type]}`.padEnd(28);
      return `${flag}${description}${allowed ? `\n${' '.repeat(28)}One of: ${allowed.join(', ')}.` : ''}`;
    })
    .join('\n');
}

export const HELP = `knapgraph picks the most profitable items within a budget when items depend on one another.

Usage: knapgraph COMMAND [FILE] [FLAGS]
FILE is JSON, or a table (.csv, .xlsx) with a row for each item. With no FILE, or -, it is standard input.

Commands:
  solve                     Find the best selection. Ctrl-C gives the best so far.
  explain                   Also say what it would cost to reverse each item, or those in --about.
  frontier                  Find the best profit for every capacity.
  recognize                 Tell which classes the graph is in.
  verify                    Check a selection of your own.
  read                      Print a table as the JSON request that it stands for.
  export                    Print the model in the LP file format, for a general solver.
  serve                     Serve the HTTP API on HOST and PORT.
  worker                    Solve jobs from KNAPGRAPH_REDIS_URL.

Examples:
  knapgraph solve backlog.xlsx --capacity 20 --done-where Status:Done --output plan.csv
  knapgraph solve backlog.csv --column 'Score:[Reach]*[Impact]' --limit 'at most 20 [Points] per [Team]'
  knapgraph solve roadmap.csv --periods 4 --period-capacity 20 --discount 10% --output roadmap.png
  knapgraph solve plan.csv --periods 4 --period-capacity 20 --baseline-column period --goal 'fewest changes'
  knapgraph solve plan.json --capacity 6 --output plan.png
  knapgraph explain backlog.xlsx --capacity 20 --about SHOP-4 --alternatives 3
  knapgraph verify plan.json --selected login,billing
  cat plan.json | knapgraph frontier --json

Output:
  --json                    Print the API's answer in place of the summary.
  -o, --output FILE         Also write a picture (.svg, .png), the table with its plan (.csv, .xlsx) or the
                            answer (.json). For export, write the model (.lp).
  -h, --help                Print this.
  -v, --version             Print the version.

The instance (a flag replaces the field in a JSON file):
${describe(schemas.InstanceParameters.properties)}

Tables:
  --links FILE              A second table, with a row for each link.
${describe(schemas.TableParameters.properties)}

Exit codes: 0 answered, 1 failed, 2 bad input, 3 infeasible, 4 no selection found in time, 130 interrupted.
`;
