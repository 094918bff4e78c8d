import { expect, test } from 'vitest';
import { goesThrough, readProxy } from './proxy';

test('either letter case is read, capitals first, and the login is kept out of the address', () => {
  expect(readProxy({ HTTPS_PROXY: ' ', HTTP_PROXY: 'http://a' })).toBeNull();
  expect(readProxy({ HTTPS_PROXY: '', https_proxy: 'a:3128' })?.url.href).toBe('http://a:3128/');
  const proxy = readProxy({ HTTPS_PROXY: 'https://CORP%5Cme:p%40ss:100%@b', https_proxy: 'a' });
  expect([proxy?.url.href, proxy?.login]).toEqual(['https://b/', { user: 'CORP\\me', password: 'p@ss:100%' }]);
});

test.each([
  ['*', 'a.example.com', false],
  ['other, Example.com', 'a.example.com', false],
  ['example.com', 'example.com', false],
  ['example.com', 'notexample.com', true],
  ['.example.com', 'a.example.com', false],
  ['*.example.com', 'a.example.com', false],
  ['.example.com', 'example.com', true],
  ['example.com:443', 'example.com', false],
  ['example.com:8443', 'example.com', true],
  ['10.0.0.0/8', '10.2.3.4', false],
  ['10.0.0.0/8', '11.2.3.4', true],
  ['10.0.0.0/99,a/8', '10.2.3.4', true],
  ['3.4', '10.2.3.4', true],
  ['::1', '[::1]', false],
  ['[::1]:443', '::1', false],
  ['fd00::/8', 'fd00::2', false],
])('with no_proxy=%s, %s goes through the proxy: %s', (list, host, expected) => {
  expect(goesThrough(readProxy({ HTTPS_PROXY: 'proxy', no_proxy: list })!, host, 443)).toBe(expected);
});
