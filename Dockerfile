# The last stage is Voltplan's image, for web servers and workers alike. docs/deployment.md explains.

FROM python:3.12-slim AS osrm
# The programs that the tests of roads run.
RUN pip install --no-cache-dir --target /opt --only-binary :all: --no-deps osrm-bindings==26.10.0 \
    && useradd --uid 10001 osrm \
    && install --directory --owner osrm /data
ENV PATH=/opt/osrm/bin:$PATH
USER 10001
WORKDIR /data
EXPOSE 5000

FROM python:3.12-slim AS build
RUN python -m venv /opt/voltplan
WORKDIR /source
COPY requirements.txt ./
RUN /opt/voltplan/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . ./
RUN /opt/voltplan/bin/pip install --no-cache-dir --no-deps .

FROM python:3.12-slim AS voltplan
RUN useradd --uid 10001 --create-home voltplan \
    && install --directory --owner voltplan /var/cache/voltplan
COPY --from=build /opt/voltplan /opt/voltplan
ENV PATH=/opt/voltplan/bin:$PATH PYTHONUNBUFFERED=1 VOLTPLAN_CACHE_DIR=/var/cache/voltplan
USER 10001
WORKDIR /home/voltplan
EXPOSE 8000
CMD ["voltplan", "web", "--host", "0.0.0.0", "--port", "8000"]
