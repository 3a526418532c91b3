.merge-request:
  image: debian:12
  interruptible: true
  timeout: 30 minutes
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  artifacts:
    when: always
    paths: [results/]

gate:
  extends: .merge-request
  script:
    - ./run verify --out results/verify
  artifacts:
    reports:
      junit: results/verify/junit.xml

compare:
  extends: .merge-request
  variables:
    GIT_DEPTH: 0
  script:
    - ./run install git
    - git config --global --add safe.directory "$PWD"
    - ./run compare "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --out results/compare
