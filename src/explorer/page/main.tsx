// The page's entry point. scripts/bundle-explorer.js bundles it.
import { render } from 'preact';
import { DATA_ELEMENT, type ExplorerData } from '../data.js';
import { App } from './components/app.js';
import { Model } from './model.js';

const data = JSON.parse(document.getElementById(DATA_ELEMENT)?.textContent ?? '') as ExplorerData;
const root = document.body.appendChild(document.createElement('div'));
render(<App model={new Model(data)} />, root);
