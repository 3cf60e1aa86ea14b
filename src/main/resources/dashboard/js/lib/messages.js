/** The service names a rule's field after its description, such as "(limits.maxWeight)", for those who use the API. */
const FIELD_PATH = / \((?:targetReturn|reserve|(?:limits|policy)\.[^()]+)\)/g;

const FIELD_NAMES = {
  maxOrderPriceAgeSeconds: 'market’s limit',
  maxApprovalAgeSeconds: 'market’s limit',
  maxApprovalMove: 'market’s limit',
  maxCash: 'the limit on cash',
};
const FIELD_NAME = new RegExp(`\\b(${Object.keys(FIELD_NAMES).join('|')})\\b`, 'g');

const UNLISTED = /^Waiting for .*?: holdings names "(.*)", but must name an asset of market (.*)$/;

/** A sentence of the service's, without the names of the API's fields. */
export const plainly = (message) =>
  message
    ?.replace(UNLISTED, 'It holds $1, which is not listed in market $2')
    .replace(FIELD_PATH, '')
    .replace(FIELD_NAME, (name) => FIELD_NAMES[name]);
