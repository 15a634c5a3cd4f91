# Any Debian with Python 3.11 or later, and its venv module, will do as a base.
ARG BASE=python:3.11-slim

FROM ${BASE} AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 CVDASH_KERNEL_DIR=/opt/cvdash/kernels
WORKDIR /src
COPY requirements.txt .
RUN python3 -m venv /opt/cvdash && /opt/cvdash/bin/pip install --quiet -r requirements.txt
COPY pyproject.toml README.md LICENSE ./
COPY assets assets
COPY cvdash cvdash
COPY deploy/any-cpu /opt/cvdash/bin/
WORKDIR /
RUN /opt/cvdash/bin/pip install --quiet --no-deps /src \
    && /opt/cvdash/bin/pip uninstall --quiet --yes pip \
    && rm -rf /opt/cvdash/lib/python*/site-packages/scipy/*/tests /opt/cvdash/lib/python*/site-packages/numba/tests \
    && sh /opt/cvdash/bin/any-cpu --each /opt/cvdash/bin/cvdash compile \
    && chmod -R a+rX /opt/cvdash

FROM ${BASE}
COPY --from=build /opt/cvdash /opt/cvdash
ENV PATH=/opt/cvdash/bin:$PATH CVDASH_KERNEL_DIR=/opt/cvdash/kernels CVDASH_HOST=0.0.0.0 PORT=8050
# Live classes keep their rooms here. A volume can be written even when the rest of the container is read-only.
ENV CVDASH_DATA_DIR=/data
RUN install -d -o 10001 -g 10001 -m 700 /data
VOLUME /data
USER 10001:10001
EXPOSE 8050
# Isolated and without site-packages, so that it costs next to nothing.
HEALTHCHECK --interval=10s --timeout=5s --start-period=10s CMD ["python3", "-IS", "-c", \
    "import http.client, os; p = os.environ.get('CVDASH_PORT', ''); c = http.client.HTTPConnection('127.0.0.1', int(p if p.isdigit() else os.environ['PORT'])); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]
ENTRYPOINT ["sh", "/opt/cvdash/bin/any-cpu", "cvdash"]
CMD ["serve", "--no-browser"]
