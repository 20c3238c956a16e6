import json
import resource
import sys

import zeep


class LocalTransport(zeep.Transport):
    """A download would be timed with the load, and would leave this machine."""

    def _load_remote_data(self, url):
        raise RuntimeError(f"the contract needs {url}")


job = json.loads(sys.argv[1])
client = zeep.Client(job["wsdl"], transport=LocalTransport())
service = client.create_service(next(iter(client.wsdl.bindings)), job["endpoint"])
value = zeep.helpers.serialize_object(service[job["operation"]](**job["input"]))
kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (1024 if sys.platform == "darwin" else 1)
if sys.platform == "linux":  # There, ru_maxrss starts at that of the parent process.
    kilobytes = next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(json.dumps({"value": value, "kilobytes": kilobytes}, default=str))
