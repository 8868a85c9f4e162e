import { randomUUID } from 'node:crypto';
import { bodyOf, type Routes } from '../route';
import { filled, flag, oneOf, optional, orEmpty, text, url } from '../schema';
import { EXTENSION_PREFIX } from '../state';

const optionalFields = { IsHideUserNum: optional(flag), Memo: optional(text) };

export const applicationRoutes: Routes = {
	'POST apps'(context) {
		const shape = { Name: filled, Type: oneOf(0, 1), CallbackUrl: orEmpty(url), ...optionalFields };
		const body = bodyOf(context, shape);
		const application = {
			AppId: randomUUID(),
			Secret: `new-application-${randomUUID()}`,
			...body,
			IsHideUserNum: body.IsHideUserNum ?? false,
			Memo: body.Memo ?? '',
			Type: String(body.Type),
		};
		context.state.createdApplications.push(application);
		const IsHideUserNum = String(application.IsHideUserNum);
		return {
			Result: { ...application, IsHideUserNum, ExtensionPrefix: EXTENSION_PREFIX, WrapUpTime: '0' },
		};
	},

	'PUT apps'(context) {
		const body = bodyOf(context, {
			Name: optional(filled),
			Type: optional(oneOf('default', 'external', context.state.application.Type)),
			CallbackUrl: optional(orEmpty(url)),
			...optionalFields,
		});
		// A PUT carries the whole record, so what it leaves out is reset.
		const blank = { Name: '', Type: 'default', CallbackUrl: '', IsHideUserNum: false, Memo: '' };
		Object.assign(context.state.application, blank, body);
	},

	'GET apps'({ state: { application }, readings }) {
		const hides = application.IsHideUserNum;
		const IsHideUserNum = readings.hideUserNumberAs === 'string' ? String(hides) : hides;
		return { Result: { ...application, IsHideUserNum } };
	},
};
