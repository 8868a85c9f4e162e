export * from './declare';
export { executeOperation } from './execute';
export { describeResources, subtitleOf } from './form';
export * from './paging';
