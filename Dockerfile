FROM python:3.11-slim

ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 NUMBA_CACHE_DIR=/home/wardrota/kernels

COPY requirements/run.txt /tmp/run.txt
RUN pip install --no-deps --requirement /tmp/run.txt
COPY . /tmp/source
RUN pip install --no-deps /tmp/source && useradd --create-home --uid 10001 wardrota

USER 10001
WORKDIR /home/wardrota
# Compile the solver now, so that a new worker starts in seconds.
RUN python -c "from solver.algorithms import warm_up; warm_up()"

EXPOSE 8000
CMD ["wardrota", "api", "--host", "0.0.0.0"]
