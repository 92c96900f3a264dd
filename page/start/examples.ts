import backlog from '../../examples/backlog.csv';
import capitalYears from '../../examples/capital-years.csv';
import roadmap from '../../examples/roadmap.csv';
import { planOf, sourceOf, type SavedPlan } from '../state/index.js';

export const EXAMPLES: { title: string; about: string; plan: SavedPlan }[] = [
  {
    title: 'A backlog',
    about: 'An issue tracker’s export, and 14 story points to spend',
    plan: planOf(sourceOf('backlog.csv', backlog), { capacity: '14' }),
  },
  {
    title: 'A roadmap with teams',
    about: 'Four quarters, two teams and a deadline',
    plan: planOf(sourceOf('roadmap.csv', roadmap), {
      period: ['Q1', 'Q2', 'Q3', 'Q4'],
      discount: '10%',
      earliestColumn: 'Not before',
      latestColumn: 'Due',
      limit: [
        'at most 10 [Points] where [Team]="Platform" in each period',
        'at most 8 [Points] where [Team]="Web" in each period',
      ],
    }),
  },
  {
    title: 'A capital budget',
    about: 'A budget for each of three years, and jobs to create',
    plan: planOf(sourceOf('capital-years.csv', capitalYears), {
      limit: ['at most $1M [2027]', 'at most $1M [2028]', 'at most $600k [2029]', 'at least 10 [Jobs]'],
    }),
  },
];
