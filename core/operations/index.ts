export * from './declare';
export { executeOperation } from './execute';
export { describeResources } from './form';
export * from './paging';
