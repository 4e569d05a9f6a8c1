FROM python:3.12-slim
ENV PYTHONUNBUFFERED=1 CAUDAL_DATA_DIR=/data
RUN useradd --system --uid 10001 caudal && install -d -o caudal /data
COPY requirements.txt /source/
RUN pip install --no-cache-dir -r /source/requirements.txt
COPY . /source
RUN pip install --no-cache-dir --no-deps /source && rm -r /source
USER caudal
WORKDIR /data
EXPOSE 8000
CMD ["caudal", "serve", "--host", "0.0.0.0", "--port", "8000"]
