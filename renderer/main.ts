import '@fontsource-variable/inter/wght.css';
import './theme/base.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { FailureError } from '../app/api/reply.ts';
import App from './App.vue';
import { router } from './router.ts';
import { ROUTES } from './routes.ts';
import { followHost } from './shell/host-events.ts';
import { rememberPages } from './stores/memory.ts';
import { useNotices } from './stores/notices.ts';
import { FONT_FAMILY } from './theme/naive-overrides.ts';

/** Whatever a handler does not deal with itself is shown to the user. */
function showError(error: unknown): void {
  if (!(error instanceof FailureError)) console.error(error);
  useNotices().complain(error);
}

ROUTES.forEach((route) => router.addRoute(route));
rememberPages(router);
const app = createApp(App).use(createPinia()).use(router);
app.config.errorHandler = showError;
addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  showError(event.reason);
});

// Tables and charts measure their text, so they need the typeface from the start.
await Promise.all([followHost(), document.fonts.load(`13px ${FONT_FAMILY}`)]).catch(showError);
await router.isReady();
app.mount('#app');
