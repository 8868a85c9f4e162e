import { ContactCenter } from './ContactCenter';

/** Agent 1 supervises. Agents 1 to 3 are in team 1, agents 4 and 5 in team 2, agent 6 in team 3. */
export function sampleContactCenter() {
	const center = new ContactCenter();
	center.businessUnits.push({ id: 1, name: 'Sample Unit 1' }, { id: 2, name: 'Sample Unit 2' });
	center.groups.push({ id: 1, name: 'Sample Group 1' }, { id: 2, name: 'Sample Group 2' });
	center.teams.push(
		{ id: 1, name: 'Sample Team 1', businessUnitId: 1, groupIds: [1] },
		{ id: 2, name: 'Sample Team 2', businessUnitId: 1, groupIds: [2] },
		{ id: 3, name: 'Sample Team 3', businessUnitId: 2, groupIds: [2] },
	);
	center.queues.push(
		{ id: 1, name: 'Sample Sales', businessUnitId: 1, teamIds: [1] },
		{ id: 2, name: 'Sample Support', businessUnitId: 1, teamIds: [1, 2] },
		{ id: 3, name: 'Sample Billing', businessUnitId: 2, teamIds: [3] },
	);
	center.reasonCodes.push({ id: 11, name: 'Sample Break' }, { id: 12, name: 'Sample Training' });
	center.dispositions.push(
		{ id: 21, name: 'Sample Order', subDispositions: [{ id: 211, name: 'Sample Refund' }] },
		{ id: 22, name: 'Sample Question', subDispositions: [] },
	);
	center.extraItems.push({ id: 31, name: 'SampleTicket' });
	for (const [index, teamId] of [1, 1, 1, 2, 2, 3].entries()) {
		center.addAgent({ teamId, isSupervisor: index === 0 });
	}
	return center;
}
