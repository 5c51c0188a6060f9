"""The Celery worker, which solves jobs, recovers lost ones and sends webhooks. Internal."""
